#include "core/automation/schedule_record.h"
#include "core/config/key_ring.h"
#include "core/config/rack_file.h"
#include "core/model/log_entry.h"
#include "core/platform/system_clock.h"
#include "core/rack/records/alert_list.h"
#include "core/storage/storage.h"
#include "tests/fuzz/fuzz.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QTemporaryDir>

namespace rackpanel::fuzz {
namespace {

void store(const QString &path, const QByteArray &bytes)
{
    require(makeFolder(QFileInfo(path).path()) && writeUnsynced(path, bytes), "a file is written");
}

void checkKeys(const QString &rackPath, const QByteArray &bytes)
{
    const KeyRing ring(rackPath);
    store(ring.path(), bytes);
    const Result<QList<WebKey>> keys = ring.read();
    require(keys || keys.error().text.startsWith(ring.path()), "an error names the file");
    for (const WebKey &key : keys ? *keys : QList<WebKey>())
        require(key.group.isEmpty() || key.may == Scope::Recall, "a group's key only recalls");
}

void checkAlerts(const QString &rackPath, const QByteArray &bytes)
{
    store(AlertList::pathFor(rackPath), bytes);
    AlertList alerts(AlertList::pathFor(rackPath), Disk::system(), systemClock());
    alerts.raise("New", "new");
    require(alerts.all().last().text == "New", "an alert can still be raised");
}

void checkSchedule(const QString &rackPath, const QByteArray &bytes)
{
    static const QList<ScheduleEntry> entries =
        parseRack(R"({"format": "rackpanel-rack", "version": 3, "links": [], "schedule": [
            {"at": "23:00", "recall": "Off"}, {"at": "22:00", "late": "2h", "recall": "Dim"}]})",
                  {})
            ->schedule;
    const QDateTime now = QDateTime::fromString("2027-02-01T23:00:10", Qt::ISODate);
    store(ScheduleStore::pathBeside(rackPath), bytes);
    ScheduleRecord record(rackPath, Disk::system(), systemClock(), [&now] { return now; });
    for (const DueRun &run : record.advance(entries, now.addDays(-1))) {
        require(!run.isOpen || (run.time <= now && run.time.secsTo(now) <= run.grace.count()),
                "no run is early or late");
        record.finish(run, "done");
    }
    require(record.advance(entries, now).isEmpty(), "no run comes twice");
    std::ignore = record.state(entries);
}

void checkLogLine(const QByteArray &bytes)
{
    if (const std::optional<LogEntry> entry = LogEntry::fromLine(QString::fromUtf8(bytes))) {
        const std::optional<LogEntry> again = LogEntry::fromLine(entry->toLine());
        require(again && again->time == entry->time, "an entry keeps its time");
    }
}

} // namespace

/// Takes the bytes for each of the files that only Rackpanel itself is meant to write.
void check(const QByteArray &bytes)
{
    static int count = 0;
    static const QCoreApplication application(count, nullptr);
    const QTemporaryDir home;
    qputenv("XDG_DATA_HOME", home.path().toUtf8());
    const QString rackPath = home.filePath("rack.json");
    checkKeys(rackPath, bytes);
    checkAlerts(rackPath, bytes);
    checkSchedule(rackPath, bytes);
    checkLogLine(bytes);
}

} // namespace rackpanel::fuzz
