#pragma once

#include <QPushButton>

namespace rackpanel::ui {

class WindowController;

/// Counts the rack's alerts, and opens their list. It keeps its place while there are none.
class AlertButton : public QPushButton
{
    Q_OBJECT

public:
    explicit AlertButton(WindowController &controller);

    /// A brief button shows only its icon and the count.
    void setBrief(bool brief);
    int wantedWidth() const;

private:
    void showCount();
    void refresh();
    void openList();

    WindowController &m_controller;
    /// Whether the notice about alerts that predate this window is showing.
    bool m_hasNotice = false;
    bool m_isBrief = false;
};

} // namespace rackpanel::ui
