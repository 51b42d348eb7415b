#pragma once

#include <QToolBar>

namespace rackpanel::ui {

class RackSession;
class WindowMenus;

/// The operator's actions, and badges for what must not be overlooked.
class ToolBar : public QToolBar
{
    Q_OBJECT

public:
    ToolBar(RackSession &session, WindowMenus &menus, QAction *activity, QWidget *parent);

protected:
    void resizeEvent(QResizeEvent *event) override;

private:
    void addBadges();
    void refresh();

    RackSession &m_session;
    /// These actions show only their icons in a narrow window.
    QList<QAction *> m_lesser;
    QWidget *m_staging = nullptr;
    QWidget *m_simulated = nullptr;
};

} // namespace rackpanel::ui
