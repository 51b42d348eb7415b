#include "ui/setup/card_finder.h"

#include "ui/setup/device_dialog.h"

#include <QTimer>

namespace rackpanel::ui {

CardFinder::CardFinder(WindowController &controller, Source source, QWidget *view)
    : QObject(view), m_controller(controller), m_source(std::move(source)), m_view(view)
{
    m_source.watch(this, [this] { look(); });
    connect(&controller.seat(), &Seat::devicesChanged, this, &CardFinder::look);
    connect(&controller, &WindowController::modeChanged, this, &CardFinder::look);
    // Listing ports is slow, so let the rack load first.
    QTimer::singleShot(500, this, &CardFinder::look);
}

void CardFinder::look()
{
    const auto isNewCard = [this](const PortInfo &port) {
        return port.isK8090
               && std::ranges::none_of(
                   m_controller.config().links,
                   [&port](const LinkConfig &link) { return samePort(link.port, port.node); });
    };
    const QList<PortInfo> ports = m_controller.mayEdit() ? m_source.ports() : QList<PortInfo>();
    const auto card = std::ranges::find_if(ports, isNewCard);
    const QString node = card == ports.end() ? QString() : card->node;
    if (std::exchange(m_offered, node) == node)
        return;
    Notice notice{
        .topic = Notice::Topic::NewCard, .level = Notice::Level::Info, .verb = tr("Add It…")};
    if (!node.isEmpty())
        notice.lines << tr("A K8090 relay card is plugged in at %1.").arg(node);
    // Pass the device node: its stable name may appear a moment later, and the dialog looks it up.
    notice.act = [this, node] {
        (new DeviceDialog(m_controller, {.model = *findModel("K8090")}, m_view, node))->open();
    };
    emit m_controller.noticed(notice);
}

} // namespace rackpanel::ui
