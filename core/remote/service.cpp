#include "core/remote/service.h"

#include "core/base/logging.h"

#include <QRandomGenerator>

namespace rackpanel {

Service::Service(ServiceState::Kind kind, Dispatcher &dispatcher, Duration firstPause,
                 Duration longestPause)
    : m_dispatcher(dispatcher),
      m_log(rack().activity(), rack().clock()),
      m_state{kind},
      m_firstPause(firstPause),
      m_longestPause(longestPause),
      m_pause(firstPause)
{
    m_retry.setSingleShot(true);
    m_retry.callOnTimeout(this, &Service::retry);
}

void Service::start()
{
    connect(&rack(), &Rack::configChanged, this, &Service::configure);
    configure();
}

void Service::setRunning(int port, const QString &text)
{
    rack().activity().add({.text = text});
    m_state.port = port;
    setTrouble({});
}

void Service::setStopped(const QString &trouble)
{
    m_state.port.reset();
    setTrouble(trouble);
}

void Service::setTrouble(const QString &trouble)
{
    if (std::exchange(m_state.trouble, trouble) != trouble && !trouble.isEmpty())
        rack().activity().addFailure(trouble);
    emit changed(m_state);
}

void Service::setClients(const QStringList &clients)
{
    m_state.clients = clients;
    emit changed(m_state);
}

void Service::retryLater()
{
    // Add jitter, so that several racks do not all reconnect at the same instant.
    m_retry.start(std::chrono::round<std::chrono::milliseconds>(
        m_pause * (0.75 + QRandomGenerator::global()->bounded(0.25))));
    m_pause = std::min(2 * m_pause, m_longestPause);
    qCDebug(serviceLog) << metaObject()->className() << "tries again in" << m_retry.interval()
                        << "ms";
}

} // namespace rackpanel
