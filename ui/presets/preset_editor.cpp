#include "ui/presets/preset_editor.h"

#include "core/base/text.h"
#include "core/model/comparison.h"
#include "ui/controller/edit_dialog.h"
#include "ui/presets/preset_heading.h"
#include "ui/presets/preset_tree.h"
#include "ui/widgets/plain_text.h"

namespace rackpanel::ui {

void editPreset(WindowController &controller, const std::optional<Preset> &preset, QWidget *parent)
{
    auto *dialog = new EditDialog(preset ? Text::tr("Edit Preset") : Text::tr("Save Current State"),
                                  controller, parent);
    const Preset opened = preset.value_or(Preset());
    auto *heading = new PresetHeading(controller, opened);
    QStringList notes = remarksOn(opened);
    QList<PresetPart> parts = opened.parts;
    if (!preset) {
        QList<Coverage> everything;
        for (const DeviceConfig *device : controller.config().devices())
            everything.append({device->id, ChannelSet::upTo(device->model->channels())});
        const Snapshot snapshot = takeSnapshot(everything, controller.state());
        parts = snapshot.parts;
        notes = snapshot.leftOut;
    }
    auto *tree = new PresetTree(controller.state(), parts);
    QObject::connect(tree, &PresetTree::refused, dialog,
                     [dialog](const QString &reason) { dialog->check(Error{reason}); });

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
    dialog->resize(600, 560);
    dialog->setManualPage("operating.md#presets");
    dialog->open();
}

} // namespace rackpanel::ui
