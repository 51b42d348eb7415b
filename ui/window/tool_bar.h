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

private:
    QAction *addBadge(const QString &name, const QString &text);
    void refresh();

    RackSession &m_session;
    QAction *m_staging = nullptr;
    QAction *m_simulated = nullptr;
};

} // namespace rackpanel::ui
