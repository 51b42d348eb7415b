#include "ui/alerts/alert_button.h"

#include "ui/alerts/alert_dialog.h"
#include "ui/controller/window_controller.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

namespace rackpanel::ui {

AlertButton::AlertButton(WindowController &controller) : m_controller(controller)
{
    setObjectName("alerts");
    hide();
    setIcon(ui::icon("warning", &Theme::failed));
    setFocusPolicy(Qt::TabFocus);
    connect(this, &QPushButton::clicked, this, &AlertButton::openList);
    connect(&controller.seat(), &Seat::alertsChanged, this, &AlertButton::refresh);
    // Queued, so that it runs once the button has a parent.
    QMetaObject::invokeMethod(
        this,
        [this] {
            refresh();
            const QList<Alert> &alerts = m_controller.seat().alerts();
            m_hasNotice = !alerts.isEmpty();
            if (m_hasNotice)
                emit m_controller.noticed({.topic = Notice::Topic::Alerts,
                                           .lines = {alerts.last().toText()},
                                           .verb = tr("Show Alerts"),
                                           .act = [this] { openList(); },
                                           .time = alerts.last().time.time()});
        },
        Qt::QueuedConnection);
}

void AlertButton::setBrief(bool brief)
{
    m_isBrief = brief;
    showCount();
}

int AlertButton::wantedWidth() const
{
    return fontMetrics().horizontalAdvance(m_isBrief ? num(99) : tr("%1 alerts").arg(99)) + 32;
}

void AlertButton::showCount()
{
    const qsizetype count = m_controller.seat().alerts().size();
    setAccessibleName(count == 1 ? tr("1 alert") : tr("%1 alerts").arg(count));
    setText(m_isBrief ? num(count) : accessibleName());
}

void AlertButton::refresh()
{
    const QList<Alert> &alerts = m_controller.seat().alerts();
    showButton(this, !alerts.isEmpty());
    showCount();
    setToolTip(alerts.isEmpty() ? QString() : toolTipText(alerts.last().toText()));
    if (std::exchange(m_hasNotice, false))
        emit m_controller.noticed({.topic = Notice::Topic::Alerts});
}

void AlertButton::openList()
{
    // Not modal, so that the operator can keep switching.
    auto *dialog = findChild<AlertDialog *>();
    if (!dialog)
        dialog = new AlertDialog(m_controller, this);
    dialog->show();
    dialog->activateWindow();
}

} // namespace rackpanel::ui
