#pragma once

#include "ui/controller/window_controller.h"
#include "ui/widgets/dialog.h"

namespace rackpanel::ui {

class PresetHeading;
class PresetTree;

/// Saves the rack's state as a new preset, or edits one. It needs no device to be online.
class PresetEditor : public Dialog
{
    Q_OBJECT

public:
    PresetEditor(WindowController &controller, const std::optional<Preset> &preset,
                 QWidget *parent);

private:
    Result<> save();

    Preset m_preset;
    PresetHeading *m_heading;
    PresetTree *m_tree;
};

} // namespace rackpanel::ui
