#pragma once

#include "core/link/ports.h"
#include "ui/desk/desk.h"

namespace rackpanel::ui {

/// Offers each K8090 that is plugged in and not in the rack. It opens no port.
class CardFinder : public QObject
{
    Q_OBJECT

public:
    struct Source
    {
        std::function<QList<PortInfo>()> ports = availablePorts;
        /// It changes when a port comes or goes.
        QString folder = "/dev";
    };

    CardFinder(Desk &desk, Source source, QWidget *view);

private:
    void look();

    Desk &m_desk;
    Source m_source;
    QWidget *m_view;
    QString m_offered;
};

} // namespace rackpanel::ui
