#include "core/model/log_entry.h"

#include "core/storage/storage.h"

#include <QRegularExpression>
#include <QSet>

namespace rackpanel {

namespace {

constexpr QLatin1String troubleMark("TROUBLE: ");
constexpr QLatin1String viaSeparator(", from ");

/// Earlier releases wrote no mark, so their lines are judged by their words.
bool readsLikeTrouble(const QString &text)
{
    static const QRegularExpression words(
        R"(\b(is offline|failed|was refused|was dropped|could not|[Cc]annot|lost power)\b)");
    static const QRegularExpression names(R"("[^"]*"|\([^)]*\))");
    return text.contains(words) && !text.startsWith("Alert ")
           && QString(text).remove(names).contains(words);
}

} // namespace

LogEntry LogEntry::of(const Activity &activity, qint64 reader)
{
    return {activity.time.toString("yyyy-MM-dd HH:mm:ss.zzz"), printable(activity.text),
            printable(activity.by.toText(reader)), activity.isTrouble()};
}

QString LogEntry::toLine() const
{
    return time + "  " + (isTrouble ? troubleMark : QLatin1String()) + text
           + (by.isEmpty() ? QString() : "  [" + by + ']');
}

QString LogEntry::via() const
{
    return by.contains(viaSeparator) ? by.section(viaSeparator, 0, -2) : QString();
}

QString LogEntry::requester() const
{
    return by.section(viaSeparator, -1);
}

std::optional<LogEntry> LogEntry::fromLine(const QString &line)
{
    static const QRegularExpression start(R"(^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3}(?=  ))");
    const QRegularExpressionMatch match = start.match(line);
    if (!match.hasMatch())
        return std::nullopt;
    LogEntry entry{match.captured(), line.sliced(match.capturedLength()).trimmed()};
    if (const qsizetype bracket = entry.text.lastIndexOf("  [");
        bracket >= 0 && entry.text.endsWith(']')) {
        entry.by = entry.text.sliced(bracket + 3).chopped(1);
        entry.text.truncate(bracket);
    }
    // The holder wrote this of itself, and the reader is another window or a later one.
    if (const QString own = Requester::thisWindow(); entry.by.endsWith(own))
        entry.by = entry.by.chopped(own.size()) + Requester::holdingWindow();
    const bool isMarked = entry.text.startsWith(troubleMark);
    entry.text.remove(0, isMarked ? troubleMark.size() : 0);
    entry.isTrouble = isMarked || readsLikeTrouble(entry.text);
    return entry;
}

QList<LogEntry> readLog(const QString &path)
{
    QList<LogEntry> entries;
    for (const QString &file : QStringList{path + ".1", path}) {
        const Result<QByteArray> bytes = readFile(file);
        for (const QByteArray &line : bytes ? bytes->split('\n') : QByteArrayList()) {
            if (const std::optional<LogEntry> entry = LogEntry::fromLine(QString::fromUtf8(line)))
                entries << *entry;
        }
    }
    return entries;
}

QList<LogEntry> joinLogs(QList<LogEntry> stored, const QList<LogEntry> &recent)
{
    using Key = std::pair<QString, QString>;
    const auto keyOf = [](const LogEntry &entry) { return Key(entry.time, entry.text.trimmed()); };
    QSet<Key> known;
    for (const LogEntry &entry : recent)
        known << keyOf(entry);
    stored.removeIf([&](const LogEntry &entry) { return known.contains(keyOf(entry)); });
    return stored + recent;
}

} // namespace rackpanel
