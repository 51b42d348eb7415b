#include "core/base/text.h"
#include "core/model/recall.h"
#include "core/room/rack_changes.h"
#include "core/room/references.h"

#include <QRegularExpression>

namespace rackpanel {
namespace {

/// Whether every preset that fits one rack fits the other. Checking them all takes long.
bool takeTheSamePresets(const RackConfig &a, const RackConfig &b)
{
    return std::ranges::equal(
        a.devices(), b.devices(), [](const DeviceConfig *x, const DeviceConfig *y) {
            return x->id == y->id && x->model == y->model
                   && std::ranges::equal(x->interlocks, y->interlocks, {}, &Interlock::relays,
                                         &Interlock::relays);
        });
}

QStringList lostSafeguards(const RackConfig &before, const RackConfig &after)
{
    QStringList lines;
    for (const DeviceConfig *device : after.devices()) {
        const DeviceConfig *old = before.device(device->id);
        for (const int number :
             old ? (old->locked - ChannelSet::upTo(device->model->channels())).numbers()
                 : QList<int>())
            lines << Text::tr("The lock on %1, %2 is dropped.")
                         .arg(device->title(), old->mention(old->channelKind(), number));
        if (old && !old->follows.isEmpty() && !after.device(old->follows))
            lines << Text::tr("%1 follows nothing any more.").arg(device->title());
    }
    return lines;
}

QStringList failingUses(const QString &name, const Room &room)
{
    QStringList lines;
    for (const Use &use : usesOfPreset(name, room)) {
        if (use.kind != Use::Kind::Key)
            lines << Text::tr("This will fail: %1.").arg(use.text);
    }
    return lines;
}

} // namespace

QStringList breakageOf(const Room &before, const RackConfig &rack,
                       const QMap<QString, FileImage> &presets)
{
    QStringList lines = lostSafeguards(before.rack, rack);
    const bool isSameRack = takeTheSamePresets(before.rack, rack);
    if (isSameRack && presets.isEmpty())
        return lines;
    Room after = before;
    after.rack = rack;
    after.presets = before.presets.with(presets);
    for (const PresetIndex::Entry &old : before.presets.entries()) {
        if (!after.presets.contains(old.name)) {
            lines += failingUses(old.name, after);
            continue;
        }
        const Result<Preset> now = after.presets.find(old.name);
        if (!old.preset || (isSameRack && now && !now->isSequence()))
            continue;
        const Result<Request> request =
            now ? recallRequest(*now, rack, &after.presets) : now.error();
        if (request || !recallRequest(old.name, before.rack, before.presets))
            continue;
        static const QRegularExpression place(R"(^.*\.json(?:, line \d+)?: | Choose from: .*$)");
        lines << Text::tr("\"%1\" can no longer be recalled. %2")
                     .arg(old.name, request.error().text.remove(place));
        lines += failingUses(old.name, after);
    }
    lines.removeDuplicates();
    return lines;
}

} // namespace rackpanel
