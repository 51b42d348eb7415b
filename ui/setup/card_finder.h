#pragma once

#include "core/link/ports.h"
#include "ui/controller/window_controller.h"

namespace rackpanel::ui {

/// Offers each K8090 that is plugged in and not in the rack. It opens no port.
class CardFinder : public QObject
{
    Q_OBJECT

public:
    struct Source
    {
        std::function<QList<PortInfo>()> ports = availablePorts;
        std::function<void(QObject *, const std::function<void()> &)> watch = watchPorts;
    };

    CardFinder(WindowController &controller, Source source, QWidget *view);

private:
    void look();

    WindowController &m_controller;
    Source m_source;
    QWidget *m_view;
    QString m_offered;
};

} // namespace rackpanel::ui
