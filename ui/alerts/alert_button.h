#pragma once

#include <QPushButton>

namespace rackpanel::ui {

class Desk;

/// Counts the rack's alerts, and opens their list. It keeps its place while there are none.
class AlertButton : public QPushButton
{
    Q_OBJECT

public:
    explicit AlertButton(Desk &desk);

private:
    void refresh();
    void openList();

    Desk &m_desk;
    /// The notice about alerts from before this window opened is on show.
    bool m_hasNotice = false;
};

} // namespace rackpanel::ui
