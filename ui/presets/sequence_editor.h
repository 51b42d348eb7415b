#pragma once

#include "ui/controller/edit_dialog.h"

namespace rackpanel::ui {

class PresetHeading;
class SequenceTimeline;

/// Makes or edits a preset with steps. It needs no device to be online.
class SequenceEditor : public EditDialog
{
    Q_OBJECT

public:
    SequenceEditor(WindowController &controller, Preset preset, QWidget *parent);

private:
    QLayout *createButtons();
    int currentRow() const;
    void showSteps(int current);
    void addStep(const PresetStep &step);
    void editCurrent();
    void moveCurrent(int by);
    /// The edited sequence as a request, validated as for a recall.
    Result<Request> checked() const;
    Result<RoomEdit> entered();
    void makeReverse();

    Preset m_preset;
    PresetHeading *m_heading;
    QTreeWidget *m_steps;
    SequenceTimeline *m_timeline;
};

} // namespace rackpanel::ui
