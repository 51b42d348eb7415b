#pragma once

#include <QStackedWidget>

namespace rackpanel::ui {

class ButtonView;
class WindowController;
class GridView;

/// The middle of the window for one rack, as grids or as buttons. Dialogs belong to it, and end
/// with it.
class RackView : public QStackedWidget
{
    Q_OBJECT

public:
    explicit RackView(WindowController &controller);

    GridView &grids() const { return *m_grids; }
    bool showsButtons() const { return currentIndex() > 0; }
    void setShowsButtons(bool buttons);

private:
    void addPresetShortcuts();

    WindowController &m_controller;
    GridView *m_grids;
    /// Made when it is first shown.
    ButtonView *m_buttons = nullptr;
};

} // namespace rackpanel::ui
