#include "ui/presets/preset_heading.h"

#include <QFormLayout>

namespace rackpanel::ui {

PresetHeading::PresetHeading(WindowController &controller, const Preset &preset)
    : m_controller(controller), m_name(new QLineEdit(preset.name)), m_shortcut(new ComboBox)
{
    m_name->setObjectName("name");
    m_shortcut->addItem(tr("None"), 0);
    for (int digit = 1; digit <= Preset::maxShortcut; ++digit) {
        const auto owns = [digit](const PresetLibrary::Entry &entry) {
            return entry.preset && entry.preset->shortcut == digit;
        };
        if (digit == preset.shortcut
            || std::ranges::none_of(controller.seat().presets().entries(), owns))
            m_shortcut->addItem(tr("Ctrl+%1").arg(digit), digit);
    }
    m_shortcut->setCurrentIndex(m_shortcut->findData(preset.shortcut));

    auto *form = new QFormLayout(this);
    form->setContentsMargins({});
    form->addRow(tr("&Name"), m_name);
    form->addRow(tr("&Shortcut"), m_shortcut);
    setFocusProxy(m_name);
}

Result<> PresetHeading::save(Preset preset) const
{
    const QString oldName = std::exchange(preset.name, name());
    preset.shortcut = m_shortcut->currentData().toInt();
    const Result<QString> written = preset.file.isEmpty()
                                        ? m_controller.seat().presets().add(preset)
                                        : m_controller.seat().updatePreset(preset, oldName);
    return written ? Result<>() : written.error();
}

} // namespace rackpanel::ui
