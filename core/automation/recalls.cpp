#include "core/automation/recalls.h"

#include "core/base/text.h"
#include "core/model/recall.h"
#include "core/platform/file_system.h"

#include <QCryptographicHash>

namespace rackpanel {
namespace {

QString digestOf(const QList<Change> &changes)
{
    QCryptographicHash hash(QCryptographicHash::Sha256);
    for (const Change &change : changes) {
        const auto *route = change.as<Route>();
        const auto *timer = change.as<StartTimer>();
        const qint64 value = route   ? route->input
                             : timer ? timer->time.value_or(0ms).count()
                                     : qint64(change.mayPowerOn());
        hash.addData(QString("%1 %2 %3 %4\n")
                         .arg(change.device, num(change.number),
                              QString::number(change.action.index()), num(value))
                         .toUtf8());
    }
    return QString::fromLatin1(hash.result().toHex().left(16));
}

} // namespace

Recalls Recalls::of(const RackConfig &rack, const QList<StoredSchedule::Lost> &lost,
                    const PresetIndex &presets)
{
    Recalls recalls{.presets = presets};
    QStringList names = textsOf(lost, &StoredSchedule::Lost::recall)
                        + textsOf(rack.schedule, &ScheduleEntry::recall);
    names.removeDuplicates();
    for (const QString &name : std::as_const(names)) {
        Recall &recall = recalls.byName[name] = {unattendedRecall(
            name, rack, {Origin::Kind::Schedule, Text::tr("the schedule")}, presets)};
        const QList<Change> changes = recalls.changesOf(name);
        recall.effects = effectsOf(changes, rack);
        recall.digest = recall.request ? digestOf(changes) : QString();
    }
    const QStringList paths = textsOf(presets.entries(), &PresetIndex::Entry::path);
    for (const QString &path : paths + QStringList{presets.rackFile()})
        recalls.writtenAt = std::max(recalls.writtenAt, stampOf(path).changedNs / 1'000'000);
    return recalls;
}

QList<Change> Recalls::changesOf(const QString &name) const
{
    const Result<Request> request = byName.value(name).request;
    return request ? request->allChanges() : QList<Change>();
}

QStringList Recalls::warnings(const RackConfig &rack, QDate today) const
{
    QMap<QString, QStringList> runsByCause;
    for (const ScheduleEntry &entry : rack.schedule) {
        if (const Result<Request> request = byName.value(entry.recall).request;
            !request && entry.enabled && entry.unclear.isEmpty()
            && entry.firstDayFrom(today).isValid())
            runsByCause[request.error().text]
                << QString("%1 \"%2\"").arg(entry.at.toText(), entry.recall);
    }
    QStringList lines;
    for (const auto &[cause, runs] : runsByCause.asKeyValueRange())
        lines << Text::tr("The %1 will not run. %2").arg(runs.mid(0, 4).join(", the "), cause);
    return lines;
}

} // namespace rackpanel
