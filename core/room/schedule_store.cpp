#include "core/room/schedule_store.h"

#include "core/base/text.h"
#include "core/storage/storage.h"

#include <QFileInfo>
#include <QJsonArray>
#include <QJsonObject>

namespace rackpanel {

namespace {

QString writablePathBeside(const QString &rackPath)
{
    if (rackPath.isEmpty())
        return {};
    const QFileInfo beside(ScheduleStore::pathBeside(rackPath));
    const QFileInfo folder(beside.path());
    const bool isWritable =
        (!folder.exists() || folder.isWritable()) && (!beside.exists() || beside.isWritable());
    return isWritable ? beside.filePath() : QString();
}

/// A day is stored as its Julian number.
QDate dayOf(const QJsonValue &json)
{
    const QDate day = QDate::fromJulianDay(json.toInteger());
    return day.year() >= 1970 && day.year() <= 9999 ? day : QDate();
}

qint64 timeOf(const QJsonValue &json)
{
    // Qt's arithmetic overflows near the ends of the range.
    return std::clamp<qint64>(json.toInteger(), 0, qint64(1) << 47);
}

QJsonValue dayJson(QDate day)
{
    return day.isValid() ? day.toJulianDay() : 0;
}

QList<QDate> daysOf(const QJsonValue &json)
{
    QList<QDate> days;
    for (const QJsonValue day : json.toArray())
        days << dayOf(day);
    days.removeAll(QDate());
    return days;
}

QJsonArray daysJson(const QList<QDate> &days)
{
    QJsonArray json;
    for (const QDate day : days)
        json.append(dayJson(day));
    return json;
}

/// Records of 0.3.0 and before have "seen_until" and "edited_at" in place of "open_from". The
/// oldest show a run under way only in the English text of its result.
void readEntry(const QString &key, const QJsonValue &json, StoredSchedule &schedule)
{
    const qint64 seen = timeOf(json["seen_until"]);
    const qint64 next = timeOf(json["next"]);
    StoredSchedule::Entry &entry = schedule.entries[key] = {
        .openFrom = dayOf(json["open_from"]),
        .seenUntil = std::max(seen, timeOf(json["edited_at"])),
        .spent = daysOf(json["spent"]),
        .skipped = daysOf(json["skipped"]),
        .rewound = dayOf(json["rewound_day"]),
        .postponed = dayOf(json["postponed_day"]),
        .postponedBy = std::min<qint64>(timeOf(json["postponed_by"]), 24h / 1ms),
        .since = timeOf(json["since"]),
        .last = json["last"].toString(),
        .nextAt = next > seen ? next : 0,
        .recall = json["recall"].toString(key.section('|', 3, 3)),
        .digest = json["digest"].toString()};
    schedule.seen = std::max(schedule.seen, seen);
    if (entry.nextAt > 0 && entry.nextAt <= entry.seenUntil)
        schedule.lost.append({entry.recall, std::exchange(entry.nextAt, 0), editedCause()});
    if (json["running"].toBool(entry.last.endsWith(": started"))) {
        const QString due = entry.last.section(": ", 0, 0);
        entry.last = due + ": " + Text::tr("cut short, as its holder ended");
        schedule.lost.append({entry.recall,
                              QDateTime::fromString(due, "yyyy-MM-dd HH:mm").toMSecsSinceEpoch(),
                              cutShortCause()});
        if (json["due"].isDouble())
            schedule.lost.last().dueAt = timeOf(json["due"]);
    }
}

StoredSchedule scheduleOf(const QJsonObject &root)
{
    StoredSchedule schedule{.paused = root["paused"].toBool(),
                            .seen = timeOf(root["seen"]),
                            .setBack = timeOf(root["set_back"])};
    for (const QJsonValue json : root["forgone"].toArray())
        schedule.lost.append(
            {json["recall"].toString(), timeOf(json["due"]),
             json["cause"].toString(json["by_pause"].toBool() ? pausedCause() : editedCause())});
    const QJsonObject entries = root["entries"].toObject();
    for (const QString &key : entries.keys())
        readEntry(key, entries[key], schedule);
    for (const QJsonValue json : root["channels"].toArray())
        schedule.channels[{json["device"].toString(), json["number"].toInt()}] = {
            json["known"].isDouble() ? std::optional(json["known"].toInt()) : std::nullopt,
            timeOf(json["set_at"]), json["set_to"].toInt()};
    return schedule;
}

QJsonObject scheduleToJson(const StoredSchedule &schedule, qint64 saves)
{
    QJsonObject entries;
    for (const auto &[key, entry] : schedule.entries.asKeyValueRange())
        entries[key] = QJsonObject{{"open_from", dayJson(entry.openFrom)},
                                   {"seen_until", entry.seenUntil},
                                   {"spent", daysJson(entry.spent)},
                                   {"skipped", daysJson(entry.skipped)},
                                   {"rewound_day", dayJson(entry.rewound)},
                                   {"postponed_day", dayJson(entry.postponed)},
                                   {"postponed_by", entry.postponedBy},
                                   {"since", entry.since},
                                   {"running", entry.running != 0},
                                   {"due", entry.running},
                                   {"last", entry.last},
                                   {"next", entry.nextAt},
                                   {"recall", entry.recall},
                                   {"digest", entry.digest}};
    QJsonArray lost;
    for (const auto &[recall, dueAt, cause] : schedule.lost)
        lost.append(QJsonObject{{"recall", recall}, {"due", dueAt}, {"cause", cause}});
    QJsonArray channels;
    for (const auto &[id, channel] : schedule.channels.asKeyValueRange())
        channels.append(
            QJsonObject{{"device", id.first},
                        {"number", id.second},
                        {"known", channel.lastKnown ? *channel.lastKnown : QJsonValue()},
                        {"set_at", channel.setAt},
                        {"set_to", channel.setTo}});
    return {{"paused", schedule.paused}, {"saves", saves},       {"entries", entries},
            {"forgone", lost},           {"channels", channels}, {"set_back", schedule.setBack},
            {"seen", schedule.seen}};
}

/// A run that either file knows of must not be made again.
void addSpentDays(StoredSchedule &schedule, const StoredSchedule &other)
{
    for (const auto &[key, entry] : schedule.entries.asKeyValueRange()) {
        QList<QDate> all = entry.spent + other.entries.value(key).spent;
        std::ranges::sort(all);
        all.erase(std::unique(all.begin(), all.end()), all.end());
        entry.spent = all;
    }
}

} // namespace

QString cutShortCause()
{
    return Text::tr("It was cut short when Rackpanel ended.");
}

QString editedCause()
{
    return Text::tr("Its entry or its preset was changed after it was due.");
}

QString pausedCause()
{
    return Text::tr("The schedule was paused after it was due.");
}

QString ScheduleStore::pathBeside(const QString &rackPath)
{
    return rackPath + ".schedule";
}

QString ScheduleStore::pathInDataFolder(const QString &rackPath)
{
    return dataFileOf(rackPath, "schedules", ".json");
}

QList<FileEdit> ScheduleStore::pausing(const QString &rackPath)
{
    QJsonObject record = StateFile::read(pathBeside(rackPath)).value_or(QJsonObject());
    const QJsonObject copy = StateFile::read(pathInDataFolder(rackPath)).value_or(QJsonObject());
    record["saves"] = std::max(record["saves"].toInteger(), copy["saves"].toInteger()) + 1;
    record["paused"] = true;
    return StateFile::editsFor(pathBeside(rackPath), record);
}

ScheduleStore::ScheduleStore(const QString &rackPath, Disk &disk, Clock &clock)
    : m_rackPath(rackPath),
      m_copy(rackPath.isEmpty() ? QString() : pathInDataFolder(rackPath), disk, clock, rackPath),
      m_beside(writablePathBeside(rackPath), disk, clock, rackPath)
{
}

Result<StoredSchedule> ScheduleStore::load()
{
    if (m_rackPath.isEmpty())
        return StoredSchedule();
    const std::optional<QJsonObject> beside = StateFile::read(pathBeside(m_rackPath));
    const std::optional<QJsonObject> own = StateFile::read(pathInDataFolder(m_rackPath));
    if (!beside && !own)
        return StoredSchedule();

    const QJsonObject besideJson = beside.value_or(QJsonObject());
    const QJsonObject ownJson = own.value_or(QJsonObject());
    m_saves = std::max(besideJson["saves"].toInteger(), ownJson["saves"].toInteger());
    const bool isDamaged = beside && !besideJson["paused"].isBool();
    const bool isBesideLater = beside
                               && (besideJson["saves"].toInteger() == m_saves
                                   || (isDamaged && !m_beside.path().isEmpty()));
    const QJsonObject &later = isBesideLater ? besideJson : ownJson;
    if (!later["paused"].isBool())
        return Error{isBesideLater ? pathBeside(m_rackPath) : pathInDataFolder(m_rackPath)};

    StoredSchedule schedule = scheduleOf(later);
    addSpentDays(schedule, scheduleOf(isBesideLater ? ownJson : besideJson));
    // Bring it beside the rack now, since the rack may be moved before anything else is saved.
    if (!isBesideLater && !m_beside.path().isEmpty())
        save(schedule);
    return schedule;
}

void ScheduleStore::save(const StoredSchedule &schedule, const SharedTask::Done &synced,
                         const SharedTask::Done &written)
{
    const StateFile::Content content = std::bind_front(scheduleToJson, schedule, ++m_saves);
    if (m_beside.path().isEmpty()) {
        m_copy.save(content, synced, written);
        return;
    }
    m_copy.saveDraft(content);
    const auto orElseTheCopy = [this, synced](const Result<> &result) {
        if (!result)
            m_copy.syncDraft(synced);
        else if (synced)
            synced(result);
    };
    m_beside.save(content, orElseTheCopy, written);
}

} // namespace rackpanel
