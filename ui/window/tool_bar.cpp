#include "ui/window/tool_bar.h"

#include "core/link/ports.h"
#include "ui/widgets/plain_text.h"
#include "ui/window/edit_actions.h"
#include "ui/window/rack_session.h"
#include "ui/window/window_menus.h"

#include <QHBoxLayout>
#include <QToolButton>

namespace rackpanel::ui {
namespace {

/// Has Undo say what it would take back, within a width that never changes.
void nameStepOn(QToolButton &button)
{
    const int room = 8 * button.fontMetrics().height();
    button.setFont(scaled(button.font(), 0.88));
    button.setFixedWidth(room + 36);
    const auto show = [&button, room] {
        const QAction *undo = button.defaultAction();
        const QString step = button.fontMetrics().elidedText(printable(undo->data().toString()),
                                                             Qt::ElideRight, room);
        button.setText(undo->iconText() + (step.isEmpty() ? QString() : '\n' + menuText(step)));
    };
    QObject::connect(button.defaultAction(), &QAction::changed, &button, show);
}

} // namespace

ToolBar::ToolBar(RackSession &session, WindowMenus &menus, QAction *activity, QWidget *parent)
    : QToolBar(tr("Tools"), parent), m_session(session)
{
    const EditActions &edits = menus.editActions();
    setObjectName("tools");
    setMovable(false);
    setIconSize({20, 20});
    setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    addAction(menus.addDevice());
    QAction *separator = addSeparator();
    connect(menus.addDevice(), &QAction::visibleChanged, separator,
            [separator, add = menus.addDevice()] { separator->setVisible(add->isVisible()); });
    addAction(edits.undo);
    nameStepOn(*qobject_cast<QToolButton *>(widgetForAction(edits.undo)));
    addAction(edits.redo);
    addSeparator();
    addActions({edits.takeMode, edits.take, edits.cancel});
    // Wide enough for a count, so that Cancel does not move as changes are staged.
    widgetForAction(edits.take)
        ->setFixedWidth(fontMetrics().horizontalAdvance(tr("Take 0000")) + 40);
    addBadges();
    addActions({menus.buttonView(), activity});
    m_lesser = {menus.addDevice(), edits.redo, menus.buttonView(), activity};
    for (QAction *action : actions()) {
        if (!action->isSeparator())
            widgetForAction(action)->setMinimumSize(
                std::max(38, widgetForAction(action)->minimumWidth()), 34);
    }
    connect(&session, &RackSession::opened, this, [this] {
        connect(m_session.controller(), &WindowController::modeChanged, this, &ToolBar::refresh);
        connect(m_session.seat(), &Seat::configChanged, this, &ToolBar::refresh);
        refresh();
    });
    refresh();
}

void ToolBar::addBadges()
{
    // The badges use only spare room, so that they push no button aside.
    auto *room = new QWidget;
    auto *row = new QHBoxLayout(room);
    row->setContentsMargins(8, 0, 8, 0);
    row->setSizeConstraint(QLayout::SetNoConstraint);
    const auto add = [this, row](const QString &name, const QString &text, Qt::Alignment side) {
        auto *badge = new PlainLabel(text, &Theme::staged, PlainLabel::Overflow::TwoLines);
        badge->setObjectName(name);
        badge->setFont(scaled(font(), 0.9, QFont::Bold));
        badge->setAlignment(side | Qt::AlignVCenter);
        row->addWidget(badge, 1);
        return badge;
    };
    m_staging = add("staging", tr("CLICKS WAIT FOR TAKE"), Qt::AlignLeft);
    m_simulated = add("simulated", tr("SIMULATED DEVICES"), Qt::AlignRight);
    room->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    addWidget(room);
}

void ToolBar::resizeEvent(QResizeEvent *event)
{
    for (QAction *action : std::as_const(m_lesser))
        qobject_cast<QToolButton *>(widgetForAction(action))
            ->setToolButtonStyle(width() < 68 * fontMetrics().height()
                                     ? Qt::ToolButtonIconOnly
                                     : Qt::ToolButtonTextBesideIcon);
    QToolBar::resizeEvent(event);
}

void ToolBar::refresh()
{
    const WindowController *controller = m_session.controller();
    m_staging->setVisible(controller && controller->isTakeMode());
    m_simulated->setVisible(
        controller && std::ranges::any_of(controller->config().links, [](const LinkConfig &link) {
            return portKind(link.port) == PortKind::Simulated;
        }));
}

} // namespace rackpanel::ui
