#include "core/automation/schedule_record.h"

#include "core/automation/recalls.h"
#include "core/base/duration_text.h"
#include "core/base/zone_rules.h"

#include <QRegularExpression>

namespace rackpanel {
namespace {

/// Setting the clock back by fewer than this many runs repeats none of them.
constexpr qsizetype datesKept = 400;
constexpr qsizetype skipsKept = 16;
constexpr qint64 minuteMs = ScheduleEntry::usualGrace / 1ms;
/// So that a run stays ahead of its entry's next.
constexpr qint64 longestDelayMs = 12h / 1ms;

QString dated(const QDateTime &time, const QString &result)
{
    return time.toString("yyyy-MM-dd HH:mm: ") + result;
}

void appendDay(QList<QDate> &days, QDate day, qsizetype most)
{
    if (!days.contains(day))
        days << day;
    days.remove(0, std::max<qsizetype>(0, days.size() - most));
}

/// The key without the preset's name, which is its fourth part.
QString termsOf(const QString &key)
{
    static const QRegularExpression laterParts(R"((\|[\d-]*){2}\|(run|skip|only)\|\d+$)");
    return key.section('|', 0, 2) + laterParts.match(key).captured();
}

} // namespace

/// When the runs of one entry are due.
class ScheduleRecord::Calendar
{
public:
    const ScheduleEntry &entry;
    Record &record;
    ZoneRules &zone;

    DueRun runOn(QDate day) const
    {
        const QDateTime time =
            zone.momentOf(day, entry.at).addMSecs(day == record.postponed ? record.postponedBy : 0);
        const bool hasEnded =
            record.spent.contains(day) && record.running != time.toMSecsSinceEpoch();
        return {record.id,    day,           time,
                entry.recall, entry.grace(), day >= record.openFrom && !hasEnded};
    }

    /// The first day whose time comes after that, whether or not the entry runs on it.
    QDate dayAfter(qint64 time) const
    {
        QDate day = zone.at(time).date().addDays(-2);
        while (runOn(day).time.toMSecsSinceEpoch() <= time)
            day = day.addDays(1);
        return day;
    }

    /// The first run from that day on that has not started, and is not skipped.
    std::optional<DueRun> firstFrom(QDate day) const
    {
        for (day = entry.firstDayFrom(day); entry.enabled && day.isValid();
             day = entry.firstDayFrom(day.addDays(1))) {
            if (!record.spent.contains(day))
                return runOn(day);
        }
        return std::nullopt;
    }
};

ScheduleRecord::ScheduleRecord(const QString &rackPath, Disk &disk, Clock &clock, WallClock now)
    : m_store(rackPath, disk, clock), m_now(std::move(now))
{
    const Result<StoredSchedule> stored = m_store.load();
    // A damaged file may have recorded a pause.
    m_stored = stored ? *stored : StoredSchedule{.paused = true};
    if (!stored)
        m_trouble = tr("The schedule is paused, since %1 cannot be read.").arg(stored.error().text);
    for (Record &record : m_stored.entries)
        record.id = ++m_lastId;
}

ScheduleState ScheduleRecord::state(const Entries &entries) const
{
    const QDateTime now = m_now();
    ZoneRules zone(now);
    ScheduleState state{
        .paused = isPaused(), .zone = zoneText(now), .utcOffset = now.offsetFromUtc()};
    for (const ScheduleEntry &entry : entries) {
        Record record = m_stored.entries.value(entry.key());
        const Calendar calendar{entry, record, zone};
        const auto next = calendar.firstFrom(calendar.dayAfter(now.toMSecsSinceEpoch()));
        state.entries.append(
            {next && entry.unclear.isEmpty() ? std::optional(next->time) : std::nullopt,
             record.last, record.skipped});
    }
    return state;
}

QList<DueRun> ScheduleRecord::advance(const Entries &entries, const QDateTime &writtenAt)
{
    const QDateTime wall = m_now();
    const qint64 now = wall.toMSecsSinceEpoch();
    ZoneRules zone(wall);
    const QStringList keys = textsOf(entries, &ScheduleEntry::key);
    adopt(entries, keys, now, std::min(writtenAt, wall).toMSecsSinceEpoch());
    const qint64 seen = m_stored.seen;
    followClock(entries, keys, now, zone);
    bool hasChanged = std::exchange(m_utcOffset, wall.offsetFromUtc()) != wall.offsetFromUtc();
    // All times in a daylight-saving gap fall on its end, so the written time counts too.
    QMap<std::tuple<qint64, int, qsizetype>, DueRun> runs;
    for (qsizetype index = 0; index < entries.size(); ++index) {
        const ScheduleEntry &entry = entries[index];
        const QString &key = keys[index];
        if (keys.indexOf(key) < index)
            continue;
        Record &record = m_stored.entries[key];
        const Calendar calendar{entry, record, zone};
        if (isPaused())
            pass(calendar, now, {});
        pass(calendar, now - entry.grace() / 1ms - 1,
             tr("It was more than %1 late when Rackpanel could make it.")
                 .arg(formatDuration(entry.grace())));
        if (!entry.unclear.isEmpty())
            pass(calendar, now, tr("Its entry is not understood."));
        // That run may have fallen in a pause, or before its entry was added.
        if (record.rewound == record.openFrom)
            pass(calendar, now - minuteMs,
                 tr("Its time had passed once before the clock was set back."));
        const std::optional<DueRun> next = calendar.firstFrom(record.openFrom);
        const qint64 nextAt = next ? next->time.toMSecsSinceEpoch() : 0;
        if (record.nextAt > 0 && record.nextAt <= seen && record.nextAt != nextAt
            && !entry.fallsOn(zone.at(record.nextAt - 1).date()))
            lose(record, zone.at(record.nextAt), tr("The holidays were changed while it waited."));
        m_isUnsaved |= std::exchange(record.nextAt, nextAt) != nextAt;
        if (const QString text = next ? dated(next->time, tr("waiting")) : QString();
            next && nextAt <= now)
            hasChanged |= std::exchange(record.last, text) != text;
        for (QDate day = wall.date().addDays(-2); day <= wall.date(); day = day.addDays(1)) {
            if (!entry.enabled || !entry.unclear.isEmpty() || !entry.fallsOn(day)
                || record.skipped.contains(day))
                continue;
            const DueRun run = calendar.runOn(day);
            if (const qint64 time = run.time.toMSecsSinceEpoch();
                time <= now && (run.isOpen || time > record.since))
                runs[{time, entry.at.isEndOfDay() ? -1 : entry.at.seconds(), index}] = run;
        }
    }
    if (m_isUnsaved)
        save();
    else if (hasChanged)
        emit changed();
    const QList<DueRun> all = runs.values();
    return {std::ranges::find_if(all, &DueRun::isOpen), all.end()};
}

void ScheduleRecord::adopt(const Entries &entries, const QStringList &keys, qint64 now,
                           qint64 writtenAt)
{
    QMap<QString, Record> &records = m_stored.entries;
    QSet<QString> gone(records.keyBegin(), records.keyEnd());
    gone -= QSet<QString>(keys.begin(), keys.end());
    const auto loseNextRun = [&](Record &record) {
        if (record.nextAt > 0 && record.nextAt <= writtenAt && !isPaused())
            lose(record, ZoneRules(m_now()).at(record.nextAt), editedCause());
    };
    // An entry keeps its record if it only has another preset, or else if it still has its time.
    for (const bool needsSameTerms : {true, false}) {
        for (qsizetype index = 0; index < keys.size(); ++index) {
            const ScheduleEntry &entry = entries[index];
            const QString &key = keys[index];
            if (records.contains(key))
                continue;
            const auto old = std::ranges::find_if(gone, [&](const QString &each) {
                return needsSameTerms ? termsOf(each) == termsOf(key)
                                      : each.section('|', 0, 0) == key.section('|', 0, 0);
            });
            if (old == gone.end() && needsSameTerms)
                continue;
            m_isUnsaved = true;
            // Nobody has missed the older runs of an entry that no holder has seen.
            Record record{.seenUntil = now - (entry.late ? *entry.late / 1ms : 0),
                          .recall = entry.recall,
                          .id = ++m_lastId};
            if (old != gone.end()) {
                record = records.take(*old);
                gone.erase(old);
            }
            if (!needsSameTerms) {
                loseNextRun(record);
                record.openFrom = {};
                record.since = writtenAt;
                record.seenUntil = std::max(writtenAt, record.seenUntil);
            }
            records[key] = record;
        }
    }
    for (const QString &key : std::as_const(gone)) {
        loseNextRun(records[key]);
        // The next holder must learn of a run that is cut short.
        if (records[key].running == 0)
            m_isUnsaved |= records.remove(key) > 0;
    }
}

void ScheduleRecord::followClock(const Entries &entries, const QStringList &keys, qint64 now,
                                 ZoneRules &zone)
{
    const qint64 setBack = std::exchange(m_stored.seen, now) - now;
    for (qsizetype index = 0; const ScheduleEntry &entry : entries) {
        Record &record = m_stored.entries[keys[index++]];
        const Calendar calendar{entry, record, zone};
        if (!record.openFrom.isValid())
            record.openFrom = calendar.dayAfter(std::exchange(record.seenUntil, 0));
        if (setBack <= minuteMs)
            continue;
        m_isUnsaved = true;
        record.since = std::min(record.since, now);
        if (const QDate day = calendar.dayAfter(now); day < record.openFrom)
            record.rewound = std::exchange(record.openFrom, day).addDays(-1);
        if (entry.enabled && !isPaused())
            m_stored.setBack = std::max(m_stored.setBack, setBack);
    }
    if (setBack <= ScheduleEntry::latest / 1ms)
        return;
    // What was set by hand under such a clock must not overrule the runs of many days.
    for (StoredSchedule::Channel &channel : m_stored.channels)
        channel.setAt = std::min(channel.setAt, now);
}

void ScheduleRecord::pass(const Calendar &calendar, qint64 until, const QString &cause)
{
    Record &record = calendar.record;
    if (calendar.runOn(record.openFrom).time.toMSecsSinceEpoch() > until)
        return;
    const QDate day = calendar.dayAfter(until);
    if (const std::optional<DueRun> run = calendar.firstFrom(record.openFrom);
        run && run->day < day)
        lose(record, run->time, cause);
    record.openFrom = day;
}

void ScheduleRecord::lose(Record &record, const QDateTime &time, const QString &cause)
{
    m_stored.lost.append({record.recall, time.toMSecsSinceEpoch(), cause});
    record.nextAt = 0;
    record.last = dated(time, cause.isEmpty() ? tr("skipped, as the schedule was paused")
                                              : tr("skipped. %1").arg(cause));
    m_isUnsaved = true;
}

void ScheduleRecord::noteRecalls(const Entries &entries, const Recalls &recalls, qint64 writtenAt)
{
    ZoneRules zone(m_now());
    for (const ScheduleEntry &entry : entries) {
        Record &record = m_stored.entries[entry.key()];
        const QString digest = recalls.byName.value(entry.recall).digest;
        if (digest.isEmpty() || (digest == record.digest && entry.recall == record.recall))
            continue;
        // With no digest to go by, a preset that has gone is taken to have been renamed.
        if (record.digest.isEmpty()
                ? !sameName(record.recall, entry.recall) && recalls.presets.contains(record.recall)
                : digest != record.digest)
            pass({entry, record, zone}, std::min(writtenAt, m_stored.seen), editedCause());
        // The alert about a run says what its preset would have done, under whatever name.
        for (StoredSchedule::Lost &run : m_stored.lost) {
            if (digest == record.digest && run.recall == record.recall)
                run.recall = entry.recall;
        }
        record.digest = digest;
        record.recall = entry.recall;
        m_isUnsaved = true;
    }
}

ScheduleRecord::Record &ScheduleRecord::recordOf(const DueRun &run)
{
    const auto place = std::ranges::find(m_stored.entries, run.entry, &Record::id);
    return place == m_stored.entries.end() ? m_stored.entries[{}] : *place;
}

void ScheduleRecord::start(const DueRun &run)
{
    finish(run, tr("started"));
    recordOf(run).running = run.time.toMSecsSinceEpoch();
}

void ScheduleRecord::finish(const DueRun &run, const QString &result)
{
    Record &record = recordOf(run);
    appendDay(record.spent, run.day, datesKept);
    if (record.running == run.time.toMSecsSinceEpoch())
        record.running = 0;
    record.nextAt = 0;
    record.last = dated(run.time, result);
    m_isUnsaved = true;
}

void ScheduleRecord::setPaused(const Entries &entries, bool paused, const SharedTask::Done &saved)
{
    const QDateTime now = m_now();
    advance(entries, now);
    ZoneRules zone(now);
    // Nothing from before a pause is caught up after it.
    for (const ScheduleEntry &entry : paused ? entries : Entries())
        pass({entry, m_stored.entries[entry.key()], zone}, m_stored.seen, pausedCause());
    m_stored.paused = paused;
    m_trouble.clear();
    save(saved);
}

QList<DueRun> ScheduleRecord::putOff(const Entries &entries, const QDateTime &time,
                                     std::chrono::minutes delay)
{
    advance(entries, m_now());
    ZoneRules zone(m_now());
    QMap<std::pair<QDateTime, int>, DueRun> coming;
    for (const ScheduleEntry &entry : entries) {
        const Calendar calendar{entry, m_stored.entries[entry.key()], zone};
        if (const auto run = calendar.firstFrom(calendar.dayAfter(m_stored.seen));
            run && run->time >= time)
            coming[{run->time, run->entry}] = *run;
    }
    QList<DueRun> moved;
    for (DueRun run : std::as_const(coming)) {
        Record &record = recordOf(run);
        const qint64 total = (run.day == record.postponed ? record.postponedBy : 0) + delay / 1ms;
        if (run.time > (moved.isEmpty() ? time : moved.last().time) || total > longestDelayMs)
            break;
        if (delay == 0min) {
            finish(run, tr("skipped by hand"));
            appendDay(record.skipped, run.day, skipsKept);
        } else {
            record.postponed = run.day;
            record.postponedBy = total;
            record.nextAt = 0;
            run.time = run.time.addMSecs(delay / 1ms);
        }
        moved << run;
    }
    return moved;
}

void ScheduleRecord::save(const SharedTask::Done &synced, const SharedTask::Done &written)
{
    m_isUnsaved = false;
    m_store.save(m_stored, synced, written);
    emit changed();
}

} // namespace rackpanel
