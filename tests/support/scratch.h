#pragma once

#include "core/base/result.h"

#include <QDir>
#include <QTemporaryDir>
#include <QTest>

/// Fails with the whole text, which a QVERIFY of contains() would not show.
#define VERIFY_HAS(text, part)                                                                     \
    do {                                                                                           \
        const QString wholeText = QString().append(text);                                          \
        QVERIFY2(wholeText.contains(part), qPrintable(wholeText));                                 \
    } while (false)

/// Fails with the Result's error.
#define VERIFY_OK(result)                                                                          \
    do {                                                                                           \
        const auto &checkedResult = (result);                                                      \
        QVERIFY2(static_cast<bool>(checkedResult), qPrintable(checkedResult.error().text));        \
    } while (false)

namespace rackpanel::test {

/// A temporary folder that is removed when the test ends.
class Scratch
{
public:
    QString path(const QString &name = {}) const;
    /// Writes in place, as an editor might. Returns the path.
    QString write(const QString &name, const QByteArray &bytes) const;
    QByteArray read(const QString &name) const;
    /// Sorted, with hidden files.
    QStringList list(const QString &folder = {}) const;

private:
    QTemporaryDir m_folder;
};

/// The same rack or preset, but in the current format version.
QByteArray asCurrent(QByteArray text);
/// A rack file of version 1 with these links, and `more` keys after them.
QByteArray rackText(const QByteArray &links, const QByteArray &more = {});
/// A preset file with these members of "devices".
QByteArray presetText(const QByteArray &name, const QByteArray &devices = {});

/// A sequence, one step a line. Each is "CARD 1 on", "SWITCHER OUTPUT INPUT", a wait such as "5s",
/// or ">PRESET"; a "?" in front makes it optional.
QByteArray sequenceText(const QString &name, const QStringList &steps, bool repeats = false);

} // namespace rackpanel::test
