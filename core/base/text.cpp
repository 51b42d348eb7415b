#include "core/base/text.h"

#include <QRegularExpression>

#include <cmath>
#include <numeric>

namespace rackpanel {
namespace {

/// Edits needed to turn `a` into `b`, counting two swapped neighbours as one.
qsizetype editDistance(const QString &a, const QString &b)
{
    QList<qsizetype> older(b.size() + 1);
    QList<qsizetype> previous(b.size() + 1);
    std::iota(previous.begin(), previous.end(), 0);
    for (qsizetype i = 1; i <= a.size(); ++i) {
        QList<qsizetype> row(b.size() + 1, i);
        for (qsizetype j = 1; j <= b.size(); ++j) {
            row[j] = std::min({previous[j] + 1, row[j - 1] + 1,
                               previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], older[j - 2] + 1);
        }
        older = std::exchange(previous, row);
    }
    return previous.last();
}

} // namespace

QString hex(QByteArrayView bytes)
{
    return QString::fromLatin1(bytes.toByteArray().toHex(' ').toUpper());
}

QString printable(QString text)
{
    for (QChar &character : text) {
        const QChar::Category category = character.category();
        if (category == QChar::Other_Control || category == QChar::Separator_Line
            || category == QChar::Separator_Paragraph)
            character = character.isSpace() ? QChar::Space : QChar::ReplacementCharacter;
    }
    return text;
}

QString nameKey(const QString &name)
{
    return name.simplified().normalized(QString::NormalizationForm_C).toCaseFolded();
}

bool sameName(const QString &a, const QString &b)
{
    return nameKey(a) == nameKey(b);
}

QString likelyMeant(const QString &word, const QStringList &choices)
{
    QString best;
    qsizetype bestDistance = word.size() <= 5 ? 2 : 3;
    for (const QString &choice : choices) {
        if (std::abs(choice.size() - word.size()) >= bestDistance)
            continue;
        const qsizetype distance = editDistance(word.toLower(), choice.toLower());
        if (distance < bestDistance) {
            bestDistance = distance;
            best = choice;
        }
    }
    return best;
}

std::optional<qsizetype> typoDistance(const QString &word, const QString &name)
{
    constexpr qsizetype longest = 100;
    const QString typed = nameKey(word.left(longest));
    const QString whole = nameKey(name.left(longest));
    if (typed.isEmpty() || whole.isEmpty())
        return std::nullopt;
    // Distances are doubled, so that adding 1 ranks a partial match behind an equal whole match.
    qsizetype best = whole.contains(typed) || typed.contains(whole) ? 3 : 2 * longest;
    best = std::min(best, 2 * editDistance(typed, whole));
    for (const QString &part : whole.split(' '))
        best = std::min(best, 2 * editDistance(typed, part) + 1);
    return best / 2 <= std::max<qsizetype>(1, typed.size() / 3) ? std::optional(best)
                                                                : std::nullopt;
}

std::optional<bool> parseOnOff(const QString &word)
{
    const QString key = nameKey(word);
    if (key == "on" || key == "true")
        return true;
    return key == "off" || key == "false" ? std::optional(false) : std::nullopt;
}

std::optional<int> parseWholeNumber(const QString &text)
{
    // At most two zeros, since "1.000" is a thousand in much of the world.
    static const QRegularExpression pattern(R"(^([+-]?\d{1,9})(?:[.,]0{1,2})?$)");
    bool plain = false;
    // toInt() stops at a zero character, and would pass whatever follows.
    if (const int number = text.toInt(&plain); plain && !text.contains(QChar::Null))
        return number;
    if (const QRegularExpressionMatch match = pattern.match(text.trimmed()); match.hasMatch())
        return match.captured(1).toInt();
    // Only the form that spreadsheets write, since "1E3" may be the name of a room.
    static const QRegularExpression scientific(R"(^\d([.,]\d{1,6})?E\+0[0-4]$)");
    if (!scientific.match(text.trimmed()).hasMatch())
        return std::nullopt;
    const double value = text.trimmed().replace(',', '.').toDouble();
    return value == std::round(value) ? std::optional(static_cast<int>(value)) : std::nullopt;
}

} // namespace rackpanel
