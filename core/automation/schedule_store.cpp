#include "core/automation/schedule_store.h"

#include "core/base/text.h"
#include "core/storage/storage.h"

#include <QFileInfo>
#include <QJsonArray>
#include <QJsonObject>

namespace rackpanel {

namespace {

using Progress = StoredSchedule::Progress;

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

QList<qint64> daysOf(const QJsonValue &json)
{
    QList<qint64> days;
    for (const QJsonValueConstRef day : json.toArray())
        days << day.toInteger();
    return days;
}

QJsonArray daysToJson(const QList<qint64> &days)
{
    QJsonArray json;
    for (const qint64 day : days)
        json.append(day);
    return json;
}

StoredSchedule scheduleOf(const QJsonObject &root)
{
    StoredSchedule schedule{.paused = root["paused"].toBool(),
                            .setBack = root["set_back"].toInteger()};
    const QJsonObject entries = root["entries"].toObject();
    for (const QString &key : entries.keys()) {
        const QJsonValue json = entries[key];
        StoredSchedule::Entry &entry =
            schedule.entries[key] = {json["seen_until"].toInteger(), daysOf(json["spent"]),
                                     json["last"].toString(),        daysOf(json["skipped"]),
                                     json["since"].toInteger(),      json["edited_at"].toInteger()};
        entry.nextAt = json["next"].toInteger();
        entry.nextDay = json["next_day"].toInteger();
        entry.rewoundDay = json["rewound_day"].toInteger();
        entry.recall = json["recall"].toString();
        // Older files have no "running" key, and show it only in the English result text.
        if (json["running"].toBool(entry.last.endsWith(": started"))) {
            entry.progress = Progress::Interrupted;
            entry.last =
                entry.last.section(": ", 0, 0) + ": " + Text::tr("cut short, as its holder ended");
        }
    }
    for (const QJsonValue json : root["forgone"].toArray())
        schedule.forgone.append(
            {json["recall"].toString(), json["due"].toInteger(), json["by_pause"].toBool()});
    for (const QJsonValue json : root["channels"].toArray())
        schedule.channels[{json["device"].toString(), json["number"].toInt()}] = {
            json["known"].isDouble() ? std::optional(json["known"].toInt()) : std::nullopt,
            json["set_at"].toInteger(), json["set_to"].toInt()};
    return schedule;
}

QJsonObject scheduleToJson(const StoredSchedule &schedule, qint64 saves)
{
    QJsonObject entries;
    for (const QString &key : schedule.entries.keys()) {
        StoredSchedule::Entry entry = schedule.entries[key];
        if (entry.progress == Progress::Waiting) {
            entry.seenUntil = std::min(entry.seenUntil, entry.dueAt - 1);
            entry.spent.removeAll(entry.dueDay);
            entry.nextAt = entry.dueAt;
            entry.nextDay = entry.dueDay;
        }
        entries[key] = QJsonObject{{"seen_until", entry.seenUntil},
                                   {"spent", daysToJson(entry.spent)},
                                   {"skipped", daysToJson(entry.skipped)},
                                   {"last", entry.last},
                                   {"since", entry.since},
                                   {"edited_at", entry.editedAt},
                                   {"next", entry.nextAt},
                                   {"next_day", entry.nextDay},
                                   {"rewound_day", entry.rewoundDay},
                                   {"recall", entry.recall},
                                   {"running", entry.progress == Progress::Running
                                                   || entry.progress == Progress::Interrupted}};
    }
    QJsonArray forgone;
    for (const StoredSchedule::Forgone &run : schedule.forgone)
        forgone.append(
            QJsonObject{{"recall", run.recall}, {"due", run.dueAt}, {"by_pause", run.isByPause}});
    QJsonArray channels;
    for (const auto &[id, channel] : schedule.channels.asKeyValueRange())
        channels.append(
            QJsonObject{{"device", id.first},
                        {"number", id.second},
                        {"known", channel.lastKnown ? *channel.lastKnown : QJsonValue()},
                        {"set_at", channel.setAt},
                        {"set_to", channel.setTo}});
    return {{"paused", schedule.paused}, {"saves", saves},       {"entries", entries},
            {"forgone", forgone},        {"channels", channels}, {"set_back", schedule.setBack}};
}

/// A run that either file knows of must not be made again.
void addSpentDays(StoredSchedule &schedule, const StoredSchedule &other)
{
    for (const auto &[key, entry] : schedule.entries.asKeyValueRange()) {
        QList<qint64> all = entry.spent + other.entries.value(key).spent;
        std::ranges::sort(all);
        all.erase(std::unique(all.begin(), all.end()), all.end());
        entry.spent = all;
    }
}

} // namespace

QString ScheduleStore::pathBeside(const QString &rackPath)
{
    return rackPath + ".schedule";
}

QString ScheduleStore::pathInDataFolder(const QString &rackPath)
{
    return dataFileOf(rackPath, "schedules", ".json");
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
