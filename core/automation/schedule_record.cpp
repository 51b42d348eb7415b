#include "core/automation/schedule_record.h"

#include "core/storage/storage.h"

#include <QJsonArray>
#include <QTimeZone>

namespace rackpanel {
namespace {

/// Setting the clock back by fewer than this many runs repeats none of them.
constexpr qsizetype datesKept = 400;

QString dated(const QDateTime &time, const QString &result)
{
    return time.toString("yyyy-MM-dd HH:mm: ") + result;
}

} // namespace

QString ScheduleRecord::pathFor(const QString &rackPath)
{
    return rackPath.isEmpty() ? QString() : dataFileOf(rackPath, "schedules", ".json");
}

ScheduleRecord::ScheduleRecord(const QString &path, Disk &disk, Clock &clock)
    : m_file(path, disk, clock)
{
    load();
}

QDateTime ScheduleRecord::localNow()
{
    const QTimeZone zone = QTimeZone::systemTimeZone();
    return QDateTime::currentDateTimeUtc().toTimeZone(zone.isValid() ? zone : QTimeZone::utc());
}

std::optional<ScheduleRecord::Occurrence>
ScheduleRecord::occurrenceAfter(const ScheduleEntry &entry, const Record &record,
                                const QDateTime &after)
{
    // Start a day early, since a daylight-saving gap may push that day's time past midnight.
    for (QDate date = entry.date.isValid() ? entry.date : after.date().addDays(-1);
         entry.enabled && date.isValid(); date = entry.date.isValid() ? QDate() : date.addDays(1)) {
        if (!entry.fallsOn(date) || record.spent.contains(date.toJulianDay()))
            continue;
        if (const QDateTime time = momentOf(date, entry.at, after.timeZone()); time > after)
            return Occurrence{date, time};
    }
    return std::nullopt;
}

ScheduleState ScheduleRecord::state(const Entries &entries, const QDateTime &now) const
{
    ScheduleState state{m_paused};
    for (const ScheduleEntry &entry : entries) {
        const Record record = m_records.value(entry.key());
        const std::optional<Occurrence> next = occurrenceAfter(entry, record, now);
        state.entries.append({next ? std::optional(next->time) : std::nullopt, record.last});
    }
    return state;
}

bool ScheduleRecord::adopt(const Entries &entries, const QDateTime &now)
{
    QMap<QString, Record> gone = m_records;
    for (const ScheduleEntry &entry : entries)
        gone.remove(entry.key());
    bool any = !gone.isEmpty();
    for (const ScheduleEntry &entry : entries) {
        if (m_records.contains(entry.key()))
            continue;
        Record &record = m_records[entry.key()];
        // An edit that keeps the time, such as a rename, keeps the record of runs and skips.
        if (const auto old = gone.lowerBound(entry.timeText() + '|');
            old != gone.end() && old.key().startsWith(entry.timeText() + '|'))
            record = *old;
        record.seenUntil = now.toMSecsSinceEpoch();
        any = true;
    }
    for (const QString &key : gone.keys())
        m_records.remove(key);
    return any;
}

QList<ScheduleRecord::Due> ScheduleRecord::advance(const Entries &entries, const QDateTime &now)
{
    const bool wereEdited = adopt(entries, now);
    const QDateTime oldest = now.addSecs(-grace.count()).addMSecs(-1);
    QList<Due> due;
    for (const ScheduleEntry &entry : entries) {
        Record &record = m_records[entry.key()];
        const QDateTime seen = QDateTime::fromMSecsSinceEpoch(
            std::exchange(record.seenUntil, now.toMSecsSinceEpoch()), now.timeZone());
        std::optional<Occurrence> occurrence = occurrenceAfter(entry, record, seen);
        if (occurrence && occurrence->time <= oldest) {
            due.append(
                {entry, occurrence->time, tr("its time passed more than a minute ago"), m_paused});
            occurrence = occurrenceAfter(entry, record, oldest);
        }
        if (!occurrence || occurrence->time > now)
            continue;
        due.append({entry, occurrence->time, m_paused ? tr("the schedule is paused") : QString(),
                    m_paused});
        record.spent << occurrence->date.toJulianDay();
        if (record.spent.size() > datesKept)
            record.spent.removeFirst();
    }
    for (const Due &each : std::as_const(due)) {
        Record &record = m_records[each.entry.key()];
        const bool runs = each.skipReason.isEmpty();
        record.last =
            dated(each.time, runs ? tr("started") : tr("skipped, as %1").arg(each.skipReason));
        record.progress = runs ? Progress::Running : Progress::Ended;
        record.dueAt = each.time.toMSecsSinceEpoch();
    }
    if (due.isEmpty() && !wereEdited)
        return due;
    if (due.isEmpty())
        save();
    // All times in a daylight-saving gap fall on its end, so sort by the written time too.
    std::ranges::stable_sort(due, {}, [](const Due &each) {
        return std::pair(each.time.toMSecsSinceEpoch(), each.entry.at);
    });
    emit changed();
    return due;
}

void ScheduleRecord::setResult(const Due &due, const QString &result)
{
    // The entry may have been edited during the run, which changes its key.
    const bool isKnown = m_records.contains(due.entry.key());
    for (const auto &[key, record] : m_records.asKeyValueRange()) {
        if (record.dueAt == due.time.toMSecsSinceEpoch()
            && (isKnown ? key == due.entry.key() : record.progress == Progress::Running)) {
            record.last = dated(due.time, result);
            record.progress = Progress::Ended;
        }
    }
    save();
    emit changed();
}

void ScheduleRecord::setPaused(bool paused, const QDateTime &now, const SharedTask::Done &saved)
{
    // What passed during the pause is not caught up, even if no holder saw it pass.
    for (Record &record : m_records)
        record.seenUntil = m_paused ? now.toMSecsSinceEpoch() : record.seenUntil;
    m_paused = paused;
    m_trouble.clear();
    emit changed();
    save(saved);
}

bool ScheduleRecord::skip(const Entries &entries, const QDateTime &time, const QDateTime &now)
{
    adopt(entries, now);
    bool any = false;
    for (const ScheduleEntry &entry : entries) {
        Record &record = m_records[entry.key()];
        if (const std::optional<Occurrence> occurrence = occurrenceAfter(entry, record, now);
            occurrence && occurrence->time == time) {
            record.spent << occurrence->date.toJulianDay();
            record.last = dated(occurrence->time, tr("skipped by hand"));
            any = true;
        }
    }
    if (any)
        emit changed();
    return any;
}

ScheduleRecord::Entries ScheduleRecord::interrupted(const Entries &entries) const
{
    Entries found = entries;
    found.removeIf([this](const ScheduleEntry &entry) {
        return m_records.value(entry.key()).progress != Progress::Interrupted;
    });
    return found;
}

void ScheduleRecord::forgetInterrupted()
{
    bool any = false;
    for (Record &record : m_records) {
        if (record.progress == Progress::Interrupted) {
            record.progress = Progress::Ended;
            any = true;
        }
    }
    if (any)
        save();
}

void ScheduleRecord::load()
{
    const std::optional<QJsonObject> stored = m_file.read();
    if (!stored)
        return;
    const QJsonObject &root = *stored;
    // Default to paused, since a damaged file may have recorded a pause.
    m_paused = root["paused"].toBool(true);
    if (!root["paused"].isBool())
        m_trouble = tr("The schedule is paused, since %1 cannot be read.").arg(m_file.path());
    const QJsonObject records = root["entries"].toObject();
    for (const QString &key : records.keys()) {
        const QJsonValue json = records[key];
        Record &record =
            m_records[key] = {json["seen_until"].toInteger(), {}, json["last"].toString()};
        for (const QJsonValueConstRef day : json["spent"].toArray())
            record.spent << day.toInteger();
        // Older files have no "running" key, and show it only in the English result text.
        if (json["running"].toBool(record.last.endsWith(": started"))) {
            record.progress = Progress::Interrupted;
            record.last =
                record.last.section(": ", 0, 0) + ": " + tr("cut short, as its holder ended");
        }
    }
}

void ScheduleRecord::save(const SharedTask::Done &synced, const SharedTask::Done &written)
{
    const auto content = [records = m_records, paused = m_paused] {
        QJsonObject entries;
        for (const auto &[key, record] : records.asKeyValueRange()) {
            QJsonArray spent;
            for (const qint64 day : record.spent)
                spent.append(day);
            entries[key] = QJsonObject{{"seen_until", record.seenUntil},
                                       {"spent", spent},
                                       {"last", record.last},
                                       {"running", record.progress != Progress::Ended}};
        }
        return QJsonObject{{"paused", paused}, {"entries", entries}};
    };
    m_file.save(content, synced, written);
}

} // namespace rackpanel
