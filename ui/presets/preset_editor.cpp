#include "ui/presets/preset_editor.h"

#include "core/seat/comparison.h"
#include "core/text.h"
#include "ui/presets/preset_tree.h"
#include "ui/widgets/plain_text.h"

#include <QFormLayout>

namespace rackpanel::ui {

PresetEditor::PresetEditor(Desk &desk, const std::optional<Preset> &preset, QWidget *parent)
    : Dialog(preset ? tr("Edit Preset") : tr("Save Current State"), parent),
      m_desk(desk),
      m_preset(preset.value_or(Preset())),
      m_name(new QLineEdit(m_preset.name)),
      m_shortcut(new ComboBox)
{
    m_name->setObjectName("name");
    m_shortcut->addItem(tr("None"), 0);
    for (int digit = 1; digit <= Preset::maxShortcut; ++digit) {
        const auto owns = [digit](const PresetLibrary::Entry &entry) {
            return entry.preset && entry.preset->shortcut == digit;
        };
        if (digit == m_preset.shortcut
            || std::ranges::none_of(desk.seat().presets().entries(), owns))
            m_shortcut->addItem(tr("Ctrl+%1").arg(digit), digit);
    }
    m_shortcut->setCurrentIndex(m_shortcut->findData(m_preset.shortcut));

    QStringList notes = m_preset.warnings;
    QList<PresetPart> parts = m_preset.parts;
    if (!preset) {
        QList<Coverage> everything;
        for (const DeviceConfig *device : desk.config().devices())
            everything.append({device->id, ChannelSet::upTo(device->model->channels())});
        const Snapshot snapshot = takeSnapshot(everything, desk.state());
        parts = snapshot.parts;
        notes = snapshot.leftOut;
    }
    m_tree = new PresetTree(desk.state(), parts);
    connect(m_tree, &PresetTree::refused, this,
            [this](const QString &reason) { check(Error{reason}); });

    auto *form = new QFormLayout;
    form->addRow(tr("&Name"), m_name);
    form->addRow(tr("&Shortcut"), m_shortcut);
    body().addLayout(form);
    body().addWidget(new PlainLabel(tr("Tick what the preset sets; it leaves the rest alone. Click "
                                       "a value or press F2 to change it."),
                                    &Theme::muted));
    body().addWidget(m_tree, 1);
    if (notes.size() > 3)
        notes = notes.first(2) << tr("And %1 more like these.").arg(notes.size() - 2);
    auto *noteLabel = new PlainLabel({}, &Theme::staged);
    noteLabel->setObjectName("notes");
    body().addWidget(noteLabel);
    noteLabel->showText(notes.join('\n'));
    setWork(tr("Save"), [this] { return save(); });
    m_name->setFocus();
    resize(600, 560);
}

Result<> PresetEditor::save()
{
    Preset preset = m_preset;
    preset.name = m_name->text().trimmed();
    preset.shortcut = m_shortcut->currentData().toInt();
    QList<PresetPart> parts = toParts(m_tree->changes());
    if (parts.isEmpty())
        return Error{tr("Tick at least one output or relay whose value is known.")};
    preset.replaceParts(parts);
    const Result<QString> written = preset.file.isEmpty()
                                        ? m_desk.seat().presets().add(preset)
                                        : m_desk.seat().updatePreset(preset, m_preset.name);
    return written ? Result<>() : written.error();
}

} // namespace rackpanel::ui
