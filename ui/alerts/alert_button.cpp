#include "ui/alerts/alert_button.h"

#include "ui/alerts/alert_dialog.h"
#include "ui/controller/window_controller.h"
#include "ui/style/icons.h"
#include "ui/widgets/plain_text.h"

namespace rackpanel::ui {

AlertButton::AlertButton(WindowController &controller) : m_controller(controller)
{
    setObjectName("alerts");
    setIcon(ui::icon("warning", &Theme::failed));
    setFocusPolicy(Qt::TabFocus);
    setFixedSize(fontMetrics().horizontalAdvance(tr("%1 alerts").arg(99)) + 32,
                 2 * fontMetrics().height());
    QSizePolicy policy = sizePolicy();
    policy.setRetainSizeWhenHidden(true);
    setSizePolicy(policy);
    connect(this, &QPushButton::clicked, this, &AlertButton::openList);
    connect(&controller.seat(), &Seat::alertsChanged, this, &AlertButton::refresh);
    // Queued, so that it runs after the button joins its layout, which would show it.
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

void AlertButton::refresh()
{
    const QList<Alert> &alerts = m_controller.seat().alerts();
    // Hiding would pass the focus on, perhaps to a relay's button.
    if (alerts.isEmpty())
        clearFocus();
    setVisible(!alerts.isEmpty());
    setText(alerts.size() == 1 ? tr("1 alert") : tr("%1 alerts").arg(alerts.size()));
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
