#pragma once

#include "core/seat/messages.h"

#include <QObject>

namespace rackpanel {

/// Collects the network services' states, so that seats need not depend on the services.
class Services : public QObject
{
    Q_OBJECT

public:
    QList<ServiceState> all() const { return m_states.values(); }
    void post(const ServiceState &state)
    {
        m_states[state.kind] = state;
        emit changed(state);
    }

    /// Null unless the services run. `done` runs once, unless `context` is gone by then.
    std::function<void(const BrokerLogin &, const std::optional<QString> &password,
                       QObject *context, std::function<void(const Result<> &)> done)>
        tryBroker;

signals:
    void changed(const rackpanel::ServiceState &state);

private:
    QMap<ServiceState::Kind, ServiceState> m_states;
};

} // namespace rackpanel
