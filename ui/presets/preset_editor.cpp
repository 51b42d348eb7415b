#include "ui/presets/preset_editor.h"

#include "core/base/text.h"
#include "core/model/comparison.h"
#include "ui/controller/edit_dialog.h"
#include "ui/presets/preset_heading.h"
#include "ui/presets/preset_tree.h"
#include "ui/widgets/plain_text.h"

namespace rackpanel::ui {
namespace {

/// The routes. Relays must be ticked on purpose, since a preset for the picture that was saved in a
/// cold room would cut the mains.
QList<Coverage> usualCoverage(const RackConfig &rack)
{
    const bool hasSwitcher = std::ranges::any_of(
        rack.devices(), [](const DeviceConfig *device) { return device->model->isSwitcher(); });
    QList<Coverage> coverage;
    for (const DeviceConfig *device : rack.devices()) {
        const DeviceConfig *leader = rack.device(device->follows);
        // The snapshot adds a follower's other outputs where they differ from the leader's.
        const ChannelSet followed = ChannelSet::upTo(leader ? leader->model->outputs : 0);
        if (device->model->isSwitcher() || !hasSwitcher)
            coverage.append({device->id, ChannelSet::upTo(device->model->channels()) - followed});
    }
    return coverage;
}

} // namespace

void editPreset(WindowController &controller, const std::optional<Preset> &preset, QWidget *parent)
{
    auto *dialog = new EditDialog(preset ? Text::tr("Edit Preset") : Text::tr("Save Current State"),
                                  controller, parent);
    const Preset opened = preset.value_or(Preset());
    auto *heading = new PresetHeading(controller, opened);
    QStringList notes = remarksOn(opened);
    QList<PresetPart> parts = opened.parts;
    if (!preset) {
        const Snapshot snapshot =
            takeSnapshot(usualCoverage(controller.config()), controller.state());
        parts = snapshot.parts;
        notes = snapshot.leftOut;
    }
    auto *tree = new PresetTree(controller.state(), parts, *dialog);

    dialog->body().addWidget(heading);
    dialog->addHint(Text::tr("Tick what the preset sets; it leaves the rest alone. Click "
                             "a value or press F2 to change it."));
    dialog->body().addWidget(tree, 1);
    if (std::ranges::any_of(controller.config().devices(),
                            [](const DeviceConfig *each) { return !each->follows.isEmpty(); }))
        notes.prepend(Text::tr("A follower's output that is not ticked goes with its leader's."));
    if (notes.size() > 3)
        notes = notes.first(2) << Text::tr("And %1 more like these.").arg(notes.size() - 2);
    auto *noteLabel = new PlainLabel({}, &Theme::staged);
    noteLabel->setObjectName("notes");
    dialog->body().addWidget(noteLabel);
    noteLabel->showText(notes.join('\n'));
    dialog->setEdit(Text::tr("Save"), [opened, heading, tree] {
        Preset edited = opened;
        const Result<> taken = tree->applyTo(edited.parts);
        return taken ? heading->editOf(edited) : taken.error();
    });
    heading->setFocus();
    dialog->resize(720, 560);
    dialog->setManualPage("operating.md#presets");
    dialog->open();
}

} // namespace rackpanel::ui
