#pragma once

#include "ui/desk/desk.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"

namespace rackpanel::ui {

class PresetTree;

/// Saves the rack's state as a new preset, or edits one. It needs no device to be online.
class PresetEditor : public Dialog
{
    Q_OBJECT

public:
    PresetEditor(Desk &desk, const std::optional<Preset> &preset, QWidget *parent);

private:
    Result<> save();

    Desk &m_desk;
    Preset m_preset;
    QLineEdit *m_name;
    ComboBox *m_shortcut;
    PresetTree *m_tree;
};

} // namespace rackpanel::ui
