#include "core/rack/timetable.h"

#include "core/files/storage.h"

#include <QFileInfo>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QTimeZone>

namespace rackpanel {
namespace {

/// A clock that is set back by less than this many runs repeats none of them.
constexpr qsizetype datesKept = 400;

QString dated(const QDateTime &time, const QString &result)
{
    return time.toString("yyyy-MM-dd HH:mm: ") + result;
}

} // namespace

QString Timetable::pathFor(const QString &rackPath)
{
    return dataFileOf(rackPath, "schedules", ".json");
}

QDateTime Timetable::localNow()
{
    const QTimeZone zone = QTimeZone::systemTimeZone();
    return QDateTime::currentDateTimeUtc().toTimeZone(zone.isValid() ? zone : QTimeZone::utc());
}

std::optional<Timetable::Turn> Timetable::turnAfter(const ScheduleEntry &entry,
                                                    const Record &record, const QDateTime &after)
{
    // From the day before, whose time a gap may have pushed past midnight.
    for (QDate date = entry.date.isValid() ? entry.date : after.date().addDays(-1);
         entry.enabled && date.isValid(); date = entry.date.isValid() ? QDate() : date.addDays(1)) {
        if (!entry.fallsOn(date) || record.spent.contains(date.toJulianDay()))
            continue;
        if (const QDateTime time = momentOf(date, entry.at, after.timeZone()); time > after)
            return Turn{date, time};
    }
    return std::nullopt;
}

ScheduleState Timetable::state(const Entries &entries, const QDateTime &now)
{
    load();
    ScheduleState state{m_paused};
    for (const ScheduleEntry &entry : entries) {
        const Record record = m_records.value(entry.key());
        const std::optional<Turn> next = turnAfter(entry, record, now);
        state.entries.append({next ? std::optional(next->time) : std::nullopt, record.last});
    }
    return state;
}

bool Timetable::adopt(const Entries &entries, const QDateTime &now)
{
    QMap<QString, Record> gone = m_records;
    for (const ScheduleEntry &entry : entries)
        gone.remove(entry.key());
    bool any = !gone.isEmpty();
    for (const ScheduleEntry &entry : entries) {
        if (m_records.contains(entry.key()))
            continue;
        Record &record = m_records[entry.key()];
        // An edit that leaves the time as it was, such as a rename, undoes no run and no skip.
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

QList<Timetable::Due> Timetable::advance(const Entries &entries, const QDateTime &now)
{
    load();
    const bool wereEdited = adopt(entries, now);
    const QDateTime oldest = now.addSecs(-grace.count()).addMSecs(-1);
    QList<Due> due;
    for (const ScheduleEntry &entry : entries) {
        Record &record = m_records[entry.key()];
        const QDateTime seen = QDateTime::fromMSecsSinceEpoch(
            std::exchange(record.seenUntil, now.toMSecsSinceEpoch()), now.timeZone());
        std::optional<Turn> turn = turnAfter(entry, record, seen);
        if (turn && turn->time <= oldest) {
            due.append({entry, turn->time, tr("its time passed more than a minute ago")});
            turn = turnAfter(entry, record, oldest);
        }
        if (!turn || turn->time > now)
            continue;
        due.append({entry, turn->time, m_paused ? tr("the schedule is paused") : QString()});
        record.spent << turn->date.toJulianDay();
        if (record.spent.size() > datesKept)
            record.spent.removeFirst();
    }
    for (const Due &each : std::as_const(due))
        m_records[each.entry.key()].last =
            dated(each.time,
                  each.excuse.isEmpty() ? tr("started") : tr("skipped, as %1").arg(each.excuse));
    if (due.isEmpty() && !wereEdited)
        return due;
    const Result<> saved = save();
    for (Due &each : due) {
        if (!saved && each.excuse.isEmpty()) {
            each.excuse =
                tr("it could not be recorded, and so might run twice. %1").arg(saved.error().text);
            m_records[each.entry.key()].last =
                dated(each.time, tr("skipped, as %1").arg(each.excuse));
        }
    }
    std::ranges::stable_sort(due, {},
                             [](const Due &each) { return each.time.toMSecsSinceEpoch(); });
    emit changed();
    return due;
}

void Timetable::setResult(const Due &due, const QString &result)
{
    // Its entry may have another key by now.
    const QString started = dated(due.time, tr("started"));
    const bool isKnown = m_records.contains(due.entry.key());
    for (const auto &[key, record] : m_records.asKeyValueRange()) {
        if (isKnown ? key == due.entry.key() : record.last == started)
            record.last = dated(due.time, result);
    }
    // If this fails, the record still says that it started.
    std::ignore = save();
    emit changed();
}

Result<> Timetable::setPaused(bool paused, const QDateTime &now)
{
    load();
    // What passed during the pause is not caught up, even if no holder saw it pass.
    for (Record &record : m_records)
        record.seenUntil = m_paused ? now.toMSecsSinceEpoch() : record.seenUntil;
    m_paused = paused;
    m_trouble.clear();
    emit changed();
    return save();
}

Result<> Timetable::skip(const Entries &entries, const QDateTime &time, const QDateTime &now)
{
    load();
    adopt(entries, now);
    bool any = false;
    for (const ScheduleEntry &entry : entries) {
        Record &record = m_records[entry.key()];
        if (const std::optional<Turn> turn = turnAfter(entry, record, now);
            turn && turn->time == time) {
            record.spent << turn->date.toJulianDay();
            record.last = dated(turn->time, tr("skipped by hand"));
            any = true;
        }
    }
    if (!any)
        return Error{tr("Nothing was skipped: that run is no longer to come.")};
    emit changed();
    return save();
}

void Timetable::load()
{
    if (std::exchange(m_loaded, true) || !QFileInfo::exists(m_path))
        return;
    const Result<QByteArray> bytes = readFile(m_path);
    const QJsonObject root = QJsonDocument::fromJson(bytes ? *bytes : QByteArray()).object();
    // It may have said so.
    m_paused = root["paused"].toBool(true);
    if (!root["paused"].isBool())
        m_trouble = tr("The schedule is paused, since %1 cannot be read.").arg(m_path);
    const QJsonObject records = root["entries"].toObject();
    for (const QString &key : records.keys()) {
        const QJsonValue json = records[key];
        Record &record =
            m_records[key] = {json["seen_until"].toInteger(), {}, json["last"].toString()};
        for (const QJsonValueConstRef day : json["spent"].toArray())
            record.spent << day.toInteger();
    }
}

Result<> Timetable::save()
{
    QJsonObject records;
    for (const auto &[key, record] : m_records.asKeyValueRange()) {
        QJsonArray spent;
        for (const qint64 day : std::as_const(record.spent))
            spent.append(day);
        records[key] =
            QJsonObject{{"seen_until", record.seenUntil}, {"spent", spent}, {"last", record.last}};
    }
    makeFolder(QFileInfo(m_path).path());
    return writeFile(m_path, QJsonDocument(QJsonObject{{"paused", m_paused}, {"entries", records}})
                                 .toJson(QJsonDocument::Compact));
}

} // namespace rackpanel
