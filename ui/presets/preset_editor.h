#pragma once

#include "ui/controller/edit_dialog.h"

namespace rackpanel::ui {

class PresetHeading;
class PresetTree;

/// Saves the rack's state as a new preset, or edits one. It needs no device to be online.
class PresetEditor : public EditDialog
{
    Q_OBJECT

public:
    PresetEditor(WindowController &controller, const std::optional<Preset> &preset,
                 QWidget *parent);

private:
    Result<RoomEdit> entered();

    Preset m_preset;
    PresetHeading *m_heading;
    PresetTree *m_tree;
};

} // namespace rackpanel::ui
