#include "ui/window/tool_bar.h"

#include "core/link/ports.h"
#include "ui/widgets/plain_text.h"
#include "ui/window/desk_actions.h"
#include "ui/window/rack_session.h"
#include "ui/window/window_menus.h"

namespace rackpanel::ui {

ToolBar::ToolBar(RackSession &session, WindowMenus &menus, QAction *activity, QWidget *parent)
    : QToolBar(tr("Tools"), parent), m_session(session)
{
    const DeskActions &desk = menus.deskActions();
    setObjectName("tools");
    setMovable(false);
    setIconSize({20, 20});
    setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    addAction(menus.addDevice());
    QAction *separator = addSeparator();
    connect(menus.addDevice(), &QAction::visibleChanged, separator,
            [separator, add = menus.addDevice()] { separator->setVisible(add->isVisible()); });
    addActions({desk.undo, desk.redo});
    addSeparator();
    addActions({desk.takeMode, desk.take, desk.cancel});
    // Wide enough for a count, so that Cancel does not move as changes are staged.
    widgetForAction(desk.take)->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Take 000"))
                                                + 40);
    m_staging = addBadge("staging", tr("CLICKS WAIT FOR TAKE"));

    auto *spring = new QWidget;
    spring->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    addWidget(spring);
    m_simulated = addBadge("simulated", tr("SIMULATED DEVICES"));
    addAction(activity);
    for (QAction *action : actions()) {
        if (!action->isSeparator())
            widgetForAction(action)->setMinimumHeight(34);
    }
    connect(&session, &RackSession::opened, this, [this] {
        connect(m_session.desk(), &Desk::modeChanged, this, &ToolBar::refresh);
        connect(m_session.seat(), &Seat::configChanged, this, &ToolBar::refresh);
        refresh();
    });
    refresh();
}

QAction *ToolBar::addBadge(const QString &name, const QString &text)
{
    auto *badge = new PlainLabel(text, &Theme::staged, PlainLabel::Overflow::Elide);
    badge->setObjectName(name);
    badge->setFont(scaled(font(), 0.9, QFont::Bold));
    badge->setContentsMargins(12, 0, 12, 0);
    return addWidget(badge);
}

void ToolBar::refresh()
{
    const Desk *desk = m_session.desk();
    m_staging->setVisible(desk && desk->isTakeMode());
    m_simulated->setVisible(
        desk && std::ranges::any_of(desk->config().links, [](const LinkConfig &link) {
            return portKind(link.port) == PortKind::Simulated;
        }));
}

} // namespace rackpanel::ui
