#pragma once

#include "ui/controller/window_controller.h"
#include "ui/widgets/dialog.h"

class QCheckBox;

namespace rackpanel::ui {

class PresetHeading;
class SequenceTimeline;

/// Makes or edits a preset with steps. It needs no device to be online.
class SequenceEditor : public Dialog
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
    Result<> save();
    void makeReverse();

    WindowController &m_controller;
    Preset m_preset;
    PresetHeading *m_heading;
    QTreeWidget *m_steps;
    SequenceTimeline *m_timeline;
    QCheckBox *m_repeat;
};

} // namespace rackpanel::ui
