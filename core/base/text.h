#pragma once

#include <QCoreApplication>
#include <QStringList>

#include <chrono>
#include <functional>
#include <optional>

namespace rackpanel {

/// The translation context of code that is not a QObject.
class Text
{
    Q_DECLARE_TR_FUNCTIONS(rackpanel::Text)
};

/// For multi-argument QString::arg(), which never rescans a label for "%1" as chained calls do.
inline QString num(qint64 number)
{
    return QString::number(number);
}

/// What `textOf`, a function or a member, gives for each item.
template <typename Items, typename TextOf>
QStringList textsOf(const Items &items, TextOf textOf)
{
    QStringList texts;
    for (const auto &item : items)
        texts << std::invoke(textOf, item);
    return texts;
}

/// "04 11 0F"
QString hex(QByteArrayView bytes);

/// Replaces whatever could move a terminal's cursor or start a new line.
QString printable(QString text);

/// Equal but for letter case, Unicode normalisation and spacing.
bool sameName(const QString &a, const QString &b);
QString nameKey(const QString &name);

/// The choice that `word` is most likely a typo for, or an empty string.
QString likelyMeant(const QString &word, const QStringList &choices);
/// How far `word` is from `name`, if it could be a typo for the name or for a part of it.
std::optional<qsizetype> typoDistance(const QString &word, const QString &name);

/// Accepts "8", "08", "8.0", "8,0" and "8.00E+00", which is what spreadsheets make of numbers.
std::optional<int> parseWholeNumber(const QString &text);
/// Accepts "on", "off", "true" and "false", in any letter case.
std::optional<bool> parseOnOff(const QString &word);

} // namespace rackpanel
