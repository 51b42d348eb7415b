#include "core/automation/schedule_record.h"

#include "core/automation/occurrences.h"
#include "core/base/duration_text.h"
#include "core/base/zone_rules.h"

namespace rackpanel {

namespace {

/// Setting the clock back by fewer than this many runs repeats none of them.
constexpr qsizetype datesKept = 400;
constexpr qsizetype skipsKept = 16;
constexpr qint64 endOfTime = std::numeric_limits<qint64>::max();

QString dated(const QDateTime &time, const QString &result)
{
    return time.toString("yyyy-MM-dd HH:mm: ") + result;
}

QString editedReason()
{
    return ScheduleRecord::tr("its entry was changed after that");
}

void appendDay(QList<qint64> &days, QDate day, qsizetype most)
{
    days << day.toJulianDay();
    days.remove(0, std::max<qsizetype>(0, days.size() - most));
}

void sortByTime(QList<ScheduleRecord::Due> &runs)
{
    // All times in a daylight-saving gap fall on its end, so sort by the written time too.
    std::ranges::stable_sort(runs, {}, [](const ScheduleRecord::Due &each) {
        return std::pair(each.time.toMSecsSinceEpoch(),
                         each.entry.at.isEndOfDay() ? -1 : each.entry.at.seconds());
    });
}

} // namespace

ScheduleRecord::ScheduleRecord(const QString &rackPath, Disk &disk, Clock &clock, WallClock now)
    : m_store(rackPath, disk, clock), m_now(std::move(now))
{
    const Result<StoredSchedule> stored = m_store.load();
    // A damaged file may have recorded a pause.
    m_stored = stored ? *stored : StoredSchedule{.paused = true};
    if (!stored)
        m_trouble = tr("The schedule is paused, since %1 cannot be read.").arg(stored.error().text);
}

ScheduleState ScheduleRecord::state(const Entries &entries) const
{
    const QDateTime now = m_now();
    ZoneRules zone(now);
    ScheduleState state{
        .paused = isPaused(), .zone = zoneText(now), .utcOffset = now.offsetFromUtc()};
    for (const ScheduleEntry &entry : entries) {
        const Record record = m_stored.entries.value(entry.key());
        ScheduleState::Entry &shown = state.entries.emplaceBack();
        shown.last = record.last;
        if (const auto next =
                occurrenceIn(now.toMSecsSinceEpoch(), endOfTime, entry, record.spent, zone);
            next && entry.unclear.isEmpty())
            shown.next = next->time;
        for (const qint64 day : record.skipped)
            shown.skipped << QDate::fromJulianDay(day);
        shown.skipped.removeIf([&now](QDate day) {
            return !day.isValid() || std::abs(day.daysTo(now.date())) > datesKept;
        });
    }
    return state;
}

bool ScheduleRecord::update(const Entries &entries, const QDateTime &now,
                            const QDateTime &writtenAt)
{
    bool any = adopt(entries, now, writtenAt);
    ZoneRules zone(now);
    for (const ScheduleEntry &entry : entries)
        any = followClock(entry, now.toMSecsSinceEpoch(), zone) || any;
    return any;
}

bool ScheduleRecord::followClock(const ScheduleEntry &entry, qint64 now, ZoneRules &zone)
{
    Record &record = m_stored.entries[entry.key()];
    // In a zone further east, the next run can lie in the time that has been dealt with.
    if (const QDate day = QDate::fromJulianDay(record.nextDay);
        record.seenUntil < record.nextAt && day.year() >= 1970 && day.year() <= 9999) {
        record.nextAt = zone.momentOf(day, entry.at).toMSecsSinceEpoch();
        record.seenUntil = std::min(record.seenUntil, record.nextAt - 1);
    }
    const bool isSetBack = record.seenUntil > now + ScheduleEntry::usualGrace / 1ms;
    if (isSetBack) {
        const qint64 seen = std::exchange(record.seenUntil, now);
        const qint64 dayBefore = seen - ScheduleEntry::latest / 1ms;
        for (const Occurrence &run : occurrencesIn(std::max(now, dayBefore), seen, entry, {}, zone))
            record.rewoundDay = run.date.toJulianDay();
        if (entry.enabled && !isPaused())
            m_stored.setBack = std::max(m_stored.setBack, seen - now);
    }
    // A run that may yet be made must also be able to supersede an earlier one.
    record.since = std::min(record.since, record.seenUntil);
    return isSetBack;
}

std::optional<std::chrono::seconds> ScheduleRecord::takeSetBack()
{
    if (m_stored.setBack <= 0)
        return std::nullopt;
    const std::chrono::seconds span(std::exchange(m_stored.setBack, 0) / 1000);
    save();
    return span;
}

bool ScheduleRecord::adopt(const Entries &entries, const QDateTime &now, const QDateTime &writtenAt)
{
    QMap<QString, Record> &records = m_stored.entries;
    QMap<QString, Record> gone = records;
    for (const ScheduleEntry &entry : entries)
        gone.remove(entry.key());
    bool any = !gone.isEmpty();
    const qint64 written = std::min(writtenAt, now).toMSecsSinceEpoch();
    for (const ScheduleEntry &entry : entries) {
        if (records.contains(entry.key()))
            continue;
        any = true;
        // An edit that keeps the first parts of the key keeps the record.
        const auto recordLike = [&](int parts) {
            const QString start = entry.key().section('|', 0, parts - 1) + '|';
            const auto old = gone.lowerBound(start);
            return old != gone.end() && old.key().startsWith(start) ? std::optional(*old)
                                                                    : std::nullopt;
        };
        const std::optional<Record> withSameDays = recordLike(3);
        Record &record = records[entry.key()] =
            withSameDays.value_or(recordLike(1).value_or(Record()));
        if (record.progress == Progress::Waiting)
            record.progress = Progress::Running;
        if (withSameDays) {
            record.editedAt = written;
        } else {
            record.since = written;
            record.seenUntil = std::max(
                written, now.addSecs(entry.late ? -entry.grace().count() : 0).toMSecsSinceEpoch());
        }
    }
    for (const auto &[key, record] : gone.asKeyValueRange()) {
        records.remove(key);
        const QString sameDays = key.section('|', 0, 2) + '|';
        if (std::ranges::none_of(entries, [&](const ScheduleEntry &entry) {
                return entry.key().startsWith(sameDays);
            }))
            forgo(record, written, false);
    }
    return any;
}

bool ScheduleRecord::noteNextRuns(const Entries &entries, const QDateTime &now)
{
    ZoneRules zone(now);
    bool any = false;
    for (const ScheduleEntry &entry : entries) {
        Record &record = m_stored.entries[entry.key()];
        const auto next = occurrenceIn(record.seenUntil, endOfTime, entry, record.spent, zone);
        const qint64 nextAt = next ? next->time.toMSecsSinceEpoch() : endOfTime;
        any = std::exchange(record.nextAt, nextAt) != nextAt || any;
        record.nextDay = next ? next->date.toJulianDay() : 0;
        record.recall = entry.recall;
    }
    return any;
}

void ScheduleRecord::forgo(const Record &record, qint64 time, bool isByPause)
{
    if (!isPaused() && record.seenUntil < record.nextAt && record.nextAt <= time)
        m_stored.forgone.append({record.recall, record.nextAt, isByPause});
}

void ScheduleRecord::begin(const Entries &entries, const QDateTime &writtenAt)
{
    const QDateTime now = m_now();
    const bool mustBeSaved = update(entries, now, writtenAt);
    if (noteNextRuns(entries, now) || mustBeSaved)
        save();
}

QList<ScheduleRecord::Due> ScheduleRecord::advance(const Entries &entries)
{
    const QDateTime now = m_now();
    bool mustBeSaved = update(entries, now, now);
    ZoneRules zone(now);
    QList<Due> due;
    for (const ScheduleEntry &entry : entries)
        advance(entry, now.toMSecsSinceEpoch(), zone, due);
    for (const StoredSchedule::Forgone &run : std::exchange(m_stored.forgone, {}))
        due.append({{.recall = run.recall},
                    zone.at(run.dueAt),
                    run.isByPause ? tr("the schedule was paused after that") : editedReason()});
    const auto isPast = [](const Record &each) { return each.nextAt <= each.seenUntil; };
    if (mustBeSaved || std::ranges::any_of(m_stored.entries, isPast))
        mustBeSaved = noteNextRuns(entries, now) || mustBeSaved;
    if (due.isEmpty() && mustBeSaved)
        save();
    sortByTime(due);
    const bool zoneHasChanged =
        std::exchange(m_utcOffset, now.offsetFromUtc()) != now.offsetFromUtc();
    if (!due.isEmpty() || mustBeSaved || zoneHasChanged)
        emit changed();
    return due;
}

void ScheduleRecord::advance(const ScheduleEntry &entry, qint64 now, ZoneRules &zone,
                             QList<Due> &due)
{
    Record &record = m_stored.entries[entry.key()];
    const auto add = [&](const Occurrence &run, const QString &skipReason) {
        due.append({entry, run.time, skipReason, isPaused(), run.date});
        record.dueAt = run.time.toMSecsSinceEpoch();
        record.dueDay = run.date.toJulianDay();
        record.progress = !skipReason.isEmpty() ? Progress::Ended
                          : entry.late          ? Progress::Waiting
                                                : Progress::Running;
        record.last = dated(run.time, !skipReason.isEmpty() ? tr("skipped, as %1").arg(skipReason)
                                      : entry.late          ? tr("waiting")
                                                            : tr("started"));
    };
    const qint64 seen = std::exchange(record.seenUntil, now);
    const qint64 tooOld = now - entry.grace() / 1ms - 1;
    const qint64 oldest = std::clamp(std::exchange(record.editedAt, 0), tooOld, now);
    if (const auto missed =
            seen < oldest ? occurrenceIn(seen, oldest, entry, record.spent, zone) : std::nullopt)
        add(*missed,
            missed->time.toMSecsSinceEpoch() > tooOld ? editedReason() : missedReason(entry));

    const QList<Occurrence> runs =
        occurrencesIn(std::max(seen, oldest), now, entry, record.spent, zone);
    if (runs.isEmpty())
        return;
    for (const Occurrence &run : runs)
        appendDay(record.spent, run.date, datesKept);
    const Occurrence &latest = runs.last();
    const qint64 dueAt = latest.time.toMSecsSinceEpoch();
    const bool isOnTime = now - dueAt <= ScheduleEntry::usualGrace / 1ms;
    // What seems to have been set later than now was set before the clock went back.
    for (StoredSchedule::Channel &channel : m_stored.channels) {
        if (isOnTime && channel.setAt > now)
            channel.setAt = dueAt - 1;
    }
    // That run may have fallen in a pause, or before its entry was added.
    const bool wasRewound = record.rewoundDay == latest.date.toJulianDay();
    if (wasRewound)
        record.rewoundDay = 0;
    if (isPaused())
        add(latest, tr("the schedule is paused"));
    else if (wasRewound && !isOnTime)
        add(latest, tr("its time had passed once before the clock was set back"));
    else
        add(latest, entry.unclear.isEmpty() ? QString() : tr("its entry is not understood"));
}

void ScheduleRecord::setProgress(const Due &due, Progress progress, const QString &text)
{
    // The entry may have been edited during the run, which changes its key.
    const bool isKnown = m_stored.entries.contains(due.entry.key());
    for (const auto &[key, record] : m_stored.entries.asKeyValueRange()) {
        if (record.dueAt == due.time.toMSecsSinceEpoch()
            && (isKnown ? key == due.entry.key() : record.progress == Progress::Running)) {
            record.last = dated(due.time, text);
            record.progress = progress;
        }
    }
    emit changed();
}

void ScheduleRecord::setStarted(const Due &due)
{
    setProgress(due, Progress::Running, tr("started"));
}

void ScheduleRecord::setResult(const Due &due, const QString &result)
{
    setProgress(due, Progress::Ended, result);
    save();
}

QList<ScheduleRecord::Due> ScheduleRecord::lastDay(const Entries &entries) const
{
    const QDateTime now = m_now();
    ZoneRules zone(now);
    QList<Due> runs;
    for (const ScheduleEntry &entry : entries) {
        const Record record = m_stored.entries.value(entry.key());
        const qint64 after =
            std::max<qint64>(now.toMSecsSinceEpoch() - ScheduleEntry::latest / 1ms, record.since);
        for (const Occurrence &run :
             occurrencesIn(after, now.toMSecsSinceEpoch(), entry, record.skipped, zone)) {
            if (entry.unclear.isEmpty())
                runs.append({entry, run.time});
        }
    }
    sortByTime(runs);
    return runs;
}

void ScheduleRecord::setPaused(const Entries &entries, bool paused, const SharedTask::Done &saved)
{
    const QDateTime now = m_now();
    update(entries, now, now);
    // Nothing from before or during a pause is caught up, even if no holder saw it pass.
    if (paused || isPaused()) {
        for (Record &record : m_stored.entries) {
            forgo(record, now.toMSecsSinceEpoch(), true);
            record.seenUntil = now.toMSecsSinceEpoch();
        }
    }
    noteNextRuns(entries, now);
    m_stored.paused = paused;
    m_trouble.clear();
    emit changed();
    save(saved);
}

bool ScheduleRecord::skip(const Entries &entries, const QDateTime &time)
{
    const QDateTime now = m_now();
    update(entries, now, now);
    ZoneRules zone(now);
    bool any = false;
    for (const ScheduleEntry &entry : entries) {
        Record &record = m_stored.entries[entry.key()];
        if (const auto run =
                occurrenceIn(now.toMSecsSinceEpoch(), endOfTime, entry, record.spent, zone);
            run && run->time == time) {
            appendDay(record.spent, run->date, datesKept);
            appendDay(record.skipped, run->date, skipsKept);
            record.last = dated(run->time, tr("skipped by hand"));
            any = true;
        }
    }
    noteNextRuns(entries, now);
    if (any)
        emit changed();
    return any;
}

ScheduleRecord::Entries ScheduleRecord::interrupted(const Entries &entries) const
{
    Entries found = entries;
    found.removeIf([this](const ScheduleEntry &entry) {
        return m_stored.entries.value(entry.key()).progress != Progress::Interrupted;
    });
    return found;
}

void ScheduleRecord::forgetInterrupted()
{
    bool any = false;
    for (Record &record : m_stored.entries) {
        if (record.progress == Progress::Interrupted) {
            record.progress = Progress::Ended;
            any = true;
        }
    }
    if (any)
        save();
}

void ScheduleRecord::save(const SharedTask::Done &synced, const SharedTask::Done &written)
{
    m_store.save(m_stored, synced, written);
}

QString missedReason(const ScheduleEntry &entry)
{
    return entry.late ? ScheduleRecord::tr("its time passed more than %1 ago")
                            .arg(formatDuration(*entry.late))
                      : ScheduleRecord::tr("its time passed more than a minute ago");
}

} // namespace rackpanel
