#include "core/link/receiver.h"

namespace rackpanel {
namespace {

/// Truncated frames can look like another protocol's, so a valid frame overrules them this long.
constexpr Duration foreignProtocolGrace = 1s;

} // namespace

Receiver::Receiver(const Connection &connection, const Codec &codec, const Clock &clock)
    : m_connection(connection),
      m_clock(clock),
      m_isText(codec.format().isText),
      m_framer(codec),
      m_foreign(codec)
{
}

void Receiver::feed(const QByteArray &bytes, Duration timeout)
{
    const Duration now = m_clock.now();
    if (now - std::exchange(m_lastByte, now) > timeout)
        discardUnfinishedText();
    for (const Framer::Piece &piece : m_framer.feed(bytes)) {
        // A slot may have halted or closed the line.
        if (!m_connection.isReady())
            break;
        if (piece.envelope)
            emit frameReceived(piece.bytes, *piece.envelope);
        else
            discard(piece.bytes);
    }
    if (m_connection.isReady() && m_foreign.watch(bytes)) {
        emit frameDoubted();
        if (const QString device = m_foreign.disguisedDevice(); !device.isEmpty())
            emit foreignDeviceHeard(device);
    }
}

void Receiver::discard(const QByteArray &bytes)
{
    emit discarded(bytes);
    m_foreign.feed(bytes);
    if (m_lastMachine != 0 && sinceHeard() < foreignProtocolGrace)
        return;
    if (const QString device = m_foreign.foreignDevice(); !device.isEmpty())
        emit foreignDeviceHeard(device);
}

void Receiver::discardUnfinishedText()
{
    if (m_isText && m_framer.unfinishedSize() > 0)
        discard(m_framer.reset());
}

void Receiver::noteHeard(int machine)
{
    m_answering.insert(machine);
    m_foreign.forgetNoise();
    m_lastMachine = machine;
    m_lastHeard = m_clock.now();
}

bool Receiver::isSilentFor(Duration span) const
{
    return m_answering.isEmpty() && sinceHeard() > span;
}

bool Receiver::hasHeardOtherThan(int machine, Duration within) const
{
    return m_lastMachine != 0 && m_lastMachine != machine && sinceHeard() < within;
}

void Receiver::startAfresh()
{
    m_framer.reset();
    m_lastMachine = 0;
    m_lastHeard = m_clock.now();
}

void Receiver::reset()
{
    m_foreign.reset();
    m_answering = {};
}

} // namespace rackpanel
