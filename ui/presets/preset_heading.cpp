#include "ui/presets/preset_heading.h"

#include "core/room/edits.h"

#include <QFileInfo>
#include <QGridLayout>
#include <QLabel>

namespace rackpanel::ui {
namespace {

/// Dragging any preset renumbers the others, which is no edit of them.
QByteArray withoutOrder(Preset preset)
{
    preset.place.order.reset();
    return toBytes(preset);
}

} // namespace

QComboBox *createGroupBox(const WindowController &controller, const QString &current)
{
    auto *box = new ComboBox;
    box->setObjectName("group");
    box->setAccessibleName(Text::tr("Group"));
    box->setEditable(true);
    box->setInsertPolicy(QComboBox::NoInsert);
    // Completing "Stage" to "Stage left" would save something other than what was typed.
    box->setCompleter(nullptr);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->addItems(controller.seat().presets().index().groups());
    box->lineEdit()->setPlaceholderText(Text::tr("None"));
    box->setCurrentText(current);
    return box;
}

PresetHeading::PresetHeading(WindowController &controller, const Preset &preset)
    : m_controller(controller),
      m_name(createLineEdit("name", preset.name)),
      m_shortcut(new ComboBox),
      m_group(createGroupBox(controller, preset.place.group)),
      m_confirm(new QCheckBox(tr("As&k before recalling"))),
      m_opened(withoutOrder(preset))
{
    m_shortcut->addItem(tr("None"), 0);
    for (int digit = 1; digit <= Preset::maxShortcut; ++digit) {
        const auto owns = [digit](const PresetIndex::Entry &entry) {
            return entry.preset && entry.preset->shortcut == digit;
        };
        if (digit == preset.shortcut
            || std::ranges::none_of(controller.seat().presets().index().entries(), owns))
            m_shortcut->addItem(tr("Ctrl+%1").arg(digit), digit);
    }
    m_shortcut->setCurrentIndex(m_shortcut->findData(preset.shortcut));

    m_confirm->setChecked(preset.confirm);

    auto *grid = createLayout<QGridLayout>(this, {});
    const auto add = [grid](const QString &text, QWidget *field, int row, int column) {
        auto *label = new QLabel(text);
        label->setBuddy(field);
        grid->addWidget(label, row, column);
        grid->addWidget(field, row, column + 1);
    };
    add(tr("&Name"), m_name, 0, 0);
    add(tr("&Shortcut"), m_shortcut, 0, 2);
    add(tr("&Group"), m_group, 1, 0);
    grid->addWidget(m_confirm, 1, 2, 1, 2);
    grid->setColumnStretch(1, 1);
    setFocusProxy(m_name);
}

Result<RoomEdit> PresetHeading::editOf(Preset preset)
{
    const Error changedOutside{
        tr("\"%1\" was changed outside while this dialog was open, so nothing "
           "was saved. Save yours under another name to keep both, or cancel.")
            .arg(preset.name)};
    const bool keepsName = sameName(name(), preset.name);
    if (const Result<Preset> stored = readPreset(preset.file);
        !stored || withoutOrder(*stored) != m_opened) {
        if (QFileInfo::exists(preset.file) && (!std::exchange(m_hasToldOfEdit, true) || keepsName))
            return changedOutside;
        preset.file.clear();
    }
    if (const Result<> idle = checkRenamable(preset.name, m_controller.seat().sequences());
        !idle && !preset.file.isEmpty() && preset.name != name())
        return idle.error();
    preset.name = name();
    // A copy that is kept beside an outside edit leaves the shortcut to the original.
    preset.shortcut =
        m_hasToldOfEdit && preset.file.isEmpty() ? 0 : m_shortcut->currentData().toInt();
    preset.confirm = m_confirm->isChecked();
    const QString group = m_group->currentText();
    if (preset.file.isEmpty()) {
        preset.place = movedTo(preset.place, group);
        return addPreset(preset);
    }
    return changePreset(preset.file, [=, opened = m_opened](Preset &stored) -> Result<> {
        if (withoutOrder(stored) != opened)
            return changedOutside;
        const PresetPlace place = movedTo(stored.place, group);
        stored = preset;
        stored.place = place;
        return {};
    });
}

} // namespace rackpanel::ui
