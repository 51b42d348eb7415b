#include "core/remote/command_client.h"

#include "core/remote/command_wire.h"

namespace rackpanel {

CommandClient::CommandClient(RackLock &lock, Call call, Console &console)
    : m_lock(lock), m_call(std::move(call)), m_console(console), m_patience(std::chrono::minutes(1))
{
    m_retry.setSingleShot(true);
    m_greeting.setSingleShot(true);
    connect(&m_retry, &QTimer::timeout, this, &CommandClient::attempt);
    connect(&m_greeting, &QTimer::timeout, this, [this] {
        fail(tr("%1 holds the rack but does not answer. Nothing was sent.").arg(m_lock.holder()));
    });
    connect(&m_socket, &QLocalSocket::readyRead, this, &CommandClient::onReadable);
    connect(
        &m_socket, &QLocalSocket::stateChanged, this,
        [this](QLocalSocket::LocalSocketState state) {
            if (state == QLocalSocket::UnconnectedState)
                onClosed();
        },
        Qt::QueuedConnection);
}

void CommandClient::start()
{
    m_retry.start(0);
}

void CommandClient::attempt()
{
    const Result<bool> locked = m_lock.tryAcquire();
    if (!locked) {
        fail(locked.error().text);
    } else if (*locked) {
        m_over = true;
        emit acquired();
    } else if (m_patience.hasExpired()) {
        fail(tr("%1 has held the rack for a minute without taking commands. Nothing was sent.")
                 .arg(m_lock.holder()));
    } else {
        m_greeting.start(std::chrono::seconds(10));
        m_socket.connectToServer(m_lock.socketPath());
    }
}

void CommandClient::onReadable()
{
    while (!m_over && m_socket.canReadLine()) {
        const Result<wire::Message> message = wire::decode(m_socket.readLine());
        if (!message) {
            fail(message.error().text);
        } else if (const auto *output = std::get_if<wire::Output>(&*message)) {
            m_console.print(output->stream, output->text);
        } else if (const auto *exit = std::get_if<wire::Exit>(&*message)) {
            m_over = true;
            m_console.exit(exit->status);
        } else if (!std::exchange(m_sent, true)) {
            m_greeting.stop();
            m_socket.write(wire::encode(m_call));
        }
    }
}

void CommandClient::onClosed()
{
    m_greeting.stop();
    // A call that has been sent may have been carried out, so it is never sent again.
    if (m_sent)
        fail(tr("The program that held the rack ended before the command did."));
    else if (!m_over)
        m_retry.start(15);
}

void CommandClient::fail(const QString &reason)
{
    if (!std::exchange(m_over, true))
        emit failed(reason);
}

} // namespace rackpanel
