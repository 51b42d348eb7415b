#include "core/rack/records/alert_list.h"

#include "core/base/text.h"
#include "core/storage/storage.h"

#include <QJsonArray>

namespace rackpanel {
namespace {

QJsonObject runJson(const AlertList::Run &run)
{
    QJsonArray relays;
    for (const Change &off : run.offs)
        relays.append(QJsonObject{{"device", off.device}, {"number", off.number}});
    return {{"by", run.by}, {"relays", relays}};
}

AlertList::Run runOf(const QJsonValue &json)
{
    AlertList::Run run{json["by"].toString()};
    for (const QJsonValue relay : json["relays"].toArray())
        run.offs.append({relay["device"].toString(), relay["number"].toInt(), SwitchRelay{false}});
    return run;
}

} // namespace

QString AlertList::pathFor(const QString &rackPath)
{
    return rackPath.isEmpty() ? QString() : dataFileOf(rackPath, "alerts", ".json");
}

AlertList::AlertList(const QString &path, Disk &disk, Clock &clock) : m_file(path, disk, clock)
{
    const std::optional<QJsonObject> stored = StateFile::read(m_file.path());
    const QJsonObject root = stored.value_or(QJsonObject());
    m_lastId = root["last_id"].toInt();
    for (const QJsonValue json : root["alerts"].toArray()) {
        m_alerts.append(
            {json["id"].toInt(),
             QDateTime::fromMSecsSinceEpoch(std::max<qint64>(json["time"].toInteger(), 0)),
             json["text"].toString(), json["count"].toInt(1), json["kind"].toString()});
        m_lastId = std::max(m_lastId, m_alerts.last().id);
    }
    for (const QJsonValue json : root["running"].toArray())
        m_interrupted << runOf(json);
    if (stored && root.isEmpty())
        m_alerts.append({++m_lastId, QDateTime::currentDateTime(),
                         tr("Earlier alerts may be lost, since %1 cannot be read. The activity log "
                            "has what went wrong.")
                             .arg(path)});
}

void AlertList::raise(const QString &text, const QString &kind)
{
    Alert alert{.time = QDateTime::currentDateTime(),
                .text = text.left(longestText),
                .kind = kind.left(longestText)};
    const auto earlier = std::ranges::find(m_alerts, alert.kind, &Alert::kind);
    if (earlier != m_alerts.end()) {
        alert.id = earlier->id;
        alert.count = earlier->count + 1;
        m_alerts.erase(earlier);
    } else {
        alert.id = ++m_lastId;
    }
    m_alerts << alert;
    while (m_alerts.size() > maxAlerts)
        m_alerts.removeFirst();
    save();
    emit changed();
}

QStringList AlertList::setStanding(const QString &topic, const QMap<QString, QString> &texts)
{
    const QString prefix = topic + ": ";
    const auto isOver = [&](const Alert &alert) {
        return alert.kind.startsWith(prefix) && !texts.contains(alert.kind.sliced(prefix.size()));
    };
    if (m_alerts.removeIf(isOver) > 0) {
        save();
        emit changed();
    }
    const QStringList before = std::exchange(m_standing[topic], texts.keys());
    QStringList raised;
    for (const auto &[kind, text] : texts.asKeyValueRange()) {
        if (before.contains(kind) || std::ranges::count(m_alerts, prefix + kind, &Alert::kind) > 0)
            continue;
        raise(text, prefix + kind);
        raised << text;
    }
    return raised;
}

Result<> AlertList::clear(std::optional<int> id, const SharedTask::Done &saved)
{
    const qsizetype cleared =
        m_alerts.removeIf([id](const Alert &each) { return !id || each.id == id; });
    if (id && cleared == 0)
        return Error{tr("There is no alert %1.").arg(*id)};
    if (cleared == 0) {
        saved({});
        return {};
    }
    emit changed();
    save([saved](const Result<> &result) {
        saved(result ? result
                     : Error{tr("The alerts may come back with the next holder. %1")
                                 .arg(result.error().text)});
    });
    return {};
}

void AlertList::noteStart(quint64 operation, const Run &run)
{
    m_running[operation] = run;
    save();
}

bool AlertList::noteEnd(quint64 operation)
{
    const bool wasNoted = m_running.remove(operation) > 0;
    if (wasNoted)
        save();
    return wasNoted;
}

void AlertList::forgetInterrupted()
{
    if (!std::exchange(m_interrupted, {}).isEmpty())
        save();
}

void AlertList::save(const SharedTask::Done &saved)
{
    m_file.save(
        [lastId = m_lastId, alerts = m_alerts, runs = m_interrupted + m_running.values()] {
            QJsonArray list;
            for (const Alert &alert : alerts)
                list.append(QJsonObject{{"id", alert.id},
                                        {"time", alert.time.toMSecsSinceEpoch()},
                                        {"text", alert.text},
                                        {"count", alert.count},
                                        {"kind", alert.kind}});
            QJsonArray running;
            for (const Run &run : runs)
                running.append(runJson(run));
            return QJsonObject{{"last_id", lastId}, {"alerts", list}, {"running", running}};
        },
        saved);
}

} // namespace rackpanel
