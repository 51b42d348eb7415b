#include "ui/presets/preset_editor.h"

#include "core/base/text.h"
#include "core/model/comparison.h"
#include "ui/presets/preset_heading.h"
#include "ui/presets/preset_tree.h"
#include "ui/widgets/plain_text.h"

namespace rackpanel::ui {

PresetEditor::PresetEditor(WindowController &controller, const std::optional<Preset> &preset,
                           QWidget *parent)
    : EditDialog(preset ? tr("Edit Preset") : tr("Save Current State"), controller, parent),
      m_preset(preset.value_or(Preset())),
      m_heading(new PresetHeading(controller, m_preset))
{
    QStringList notes = remarksOn(m_preset);
    QList<PresetPart> parts = m_preset.parts;
    if (!preset) {
        QList<Coverage> everything;
        for (const DeviceConfig *device : controller.config().devices())
            everything.append({device->id, ChannelSet::upTo(device->model->channels())});
        const Snapshot snapshot = takeSnapshot(everything, controller.state());
        parts = snapshot.parts;
        notes = snapshot.leftOut;
    }
    m_tree = new PresetTree(controller.state(), parts);
    connect(m_tree, &PresetTree::refused, this,
            [this](const QString &reason) { check(Error{reason}); });

    body().addWidget(m_heading);
    body().addWidget(new PlainLabel(tr("Tick what the preset sets; it leaves the rest alone. Click "
                                       "a value or press F2 to change it."),
                                    &Theme::muted));
    body().addWidget(m_tree, 1);
    if (std::ranges::any_of(controller.config().devices(),
                            [](const DeviceConfig *each) { return !each->follows.isEmpty(); }))
        notes.prepend(tr("A follower's output that is not ticked goes with its leader's."));
    if (notes.size() > 3)
        notes = notes.first(2) << tr("And %1 more like these.").arg(notes.size() - 2);
    auto *noteLabel = new PlainLabel({}, &Theme::staged);
    noteLabel->setObjectName("notes");
    body().addWidget(noteLabel);
    noteLabel->showText(notes.join('\n'));
    setEdit(tr("Save"), [this] { return entered(); });
    m_heading->setFocus();
    resize(600, 560);
    setManualPage("operating.md#presets");
}

Result<RoomEdit> PresetEditor::entered()
{
    Preset preset = m_preset;
    const Result<> taken = m_tree->applyTo(preset.parts);
    return taken ? m_heading->editOf(preset) : taken.error();
}

} // namespace rackpanel::ui
