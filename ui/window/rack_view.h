#pragma once

#include <QStackedWidget>

namespace rackpanel::ui {

class ButtonView;
class Desk;
class GridView;

/// The middle of the window for one rack, as grids or as buttons. Dialogs belong to it, and end
/// with it.
class RackView : public QStackedWidget
{
    Q_OBJECT

public:
    explicit RackView(Desk &desk);

    GridView &grids() const { return *m_grids; }
    bool showsButtons() const { return currentIndex() > 0; }
    void setShowsButtons(bool buttons);

private:
    void addPresetShortcuts();

    Desk &m_desk;
    GridView *m_grids;
    /// Made when it is first shown.
    ButtonView *m_buttons = nullptr;
};

} // namespace rackpanel::ui
