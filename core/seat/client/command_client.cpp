#include "core/seat/client/command_client.h"

#include "core/seat/command_wire.h"
#include "core/seat/seat_wire.h"

namespace rackpanel {
namespace {

constexpr int wrongCall = 2;

} // namespace

CommandClient::CommandClient(RackLock &lock, Call call, Stay stay, Console &console)
    : m_lock(lock),
      m_call(std::move(call)),
      m_stay(stay),
      m_console(console),
      m_ticket(std::in_place, lock.ticketPrefix()),
      m_patience(1min)
{
    m_call.askedAt = m_stalls.arrival();
    m_retry.setInterval(10ms);
    m_retry.callOnTimeout(this, &CommandClient::attempt);
    m_silence.setSingleShot(true);
    m_silence.setTimerType(Qt::PreciseTimer);
    m_silence.setInterval(wire::silenceLimit);
    m_silence.callOnTimeout(this, &CommandClient::onSilence);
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
    m_retry.start();
    QMetaObject::invokeMethod(this, &CommandClient::attempt, Qt::QueuedConnection);
}

void CommandClient::attempt()
{
    if (m_phase >= Phase::Sent) {
        m_retry.stop();
        return;
    }
    const Ticket::Turn turn = m_ticket ? m_ticket->turn() : Ticket::Turn::Now;
    if (m_stay == Stay::ForOneCommand && m_stalls.isStale(m_call.askedAt)) {
        fail(m_stalls.staleReason());
    } else if (m_phase == Phase::Greeted && turn != Ticket::Turn::NotYet) {
        m_phase = Phase::Sent;
        m_socket.write(wire::encode(m_call));
        m_socket.flush();
    } else if (m_phase == Phase::Seeking) {
        seek(turn);
    }
}

void CommandClient::seek(Ticket::Turn turn)
{
    const RackLock::HoldKind holdKind =
        m_stay == Stay::UntilStopped ? RackLock::HoldKind::Lasting : RackLock::HoldKind::Brief;
    const Result<bool> locked = turn == Ticket::Turn::NotYet ? false : m_lock.tryAcquire(holdKind);
    if (!locked) {
        fail(locked.error().text);
    } else if (*locked) {
        m_phase = Phase::Over;
        emit acquired();
        // Release the ticket only now, so that later callers wait until the command has started.
        m_ticket.reset();
    } else if (m_lock.hasSocket() && !m_patience.hasExpired() && !waitsForBriefHolder()) {
        m_phase = Phase::Connecting;
        m_silence.start();
        m_socket.connectToServer(m_lock.socketName());
    } else if (turn == Ticket::Turn::PastFrozen) {
        onSilence();
    } else if (m_patience.hasExpired()) {
        fail(tr("%1 has held the rack for a minute without taking commands. Nothing was sent.")
                 .arg(m_lock.holder()));
    }
}

bool CommandClient::waitsForBriefHolder()
{
    if (!m_lock.isHeldBriefly())
        return false;
    if (m_stay == Stay::ForOneCommand)
        return !m_briefPatience.hasExpired() && isEndless();
    // This call switches nothing, so give up its place in the queue.
    m_ticket.reset();
    return true;
}

void CommandClient::onReadable()
{
    while (m_phase != Phase::Over && m_socket.canReadLine()) {
        m_silence.start();
        const std::optional<wire::Message> message = wire::decode(m_socket.readLine());
        if (!message) {
            fail(wire::otherVersionText(m_lock.holder()));
        } else if (const auto *output = std::get_if<wire::Output>(&*message)) {
            m_console.print(output->stream, output->text);
        } else if (const auto *exit = std::get_if<wire::Exit>(&*message)) {
            m_phase = Phase::Over;
            // A holder of another version may not know this command, option or rack file key.
            if (exit->status == wrongCall && m_holderDiffers)
                emit warned(wire::otherVersionText(m_lock.holder()));
            m_console.exit(exit->status);
        } else if (const auto *greeting = std::get_if<wire::Greeting>(&*message);
                   greeting && m_phase == Phase::Connecting) {
            m_phase = Phase::Greeted;
            m_holderDiffers = greeting->protocolId != wire::seatProtocolId();
            attempt();
        } else if (greeting && greeting->hasTakenCall) {
            // The holder reads its sockets in any order, so the next caller has waited until now.
            m_ticket.reset();
        }
    }
}

void CommandClient::onSilence()
{
    // This process may be the one that stalled, so check for unread data first.
    if (m_socket.state() == QLocalSocket::ConnectedState && m_socket.waitForReadyRead(0))
        return;
    if (m_phase != Phase::Sent)
        fail(tr("%1 holds the rack but does not answer. Nothing was sent.").arg(m_lock.holder()));
    else if (m_stay == Stay::UntilStopped)
        emit warned(tr("%1 holds the rack but has stopped answering.").arg(m_lock.holder()));
    else
        fail(tr("%1 holds the rack but has stopped answering. Part of the command may have been "
                "carried out; the rest never will be.")
                 .arg(m_lock.holder()));
}

void CommandClient::onClosed()
{
    m_silence.stop();
    // A call that has been sent may have been carried out, so it is never sent again.
    if (m_phase == Phase::Sent)
        fail(tr("The program that held the rack ended before the command did."));
    else if (m_phase != Phase::Over)
        m_phase = Phase::Seeking;
}

void CommandClient::fail(const QString &reason)
{
    m_ticket.reset();
    if (std::exchange(m_phase, Phase::Over) != Phase::Over)
        emit failed(reason);
}

} // namespace rackpanel
