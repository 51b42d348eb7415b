#include "tests/support/faulty_transport.h"

namespace rackpanel::test {

FaultyTransport::FaultyTransport(SimulatedLine &line, Clock &clock, quint32 seed)
    : m_line(line), m_random(seed), m_timer(clock.createTimer([this] { release(); }))
{
    connect(&line, &Transport::received, this, &FaultyTransport::onDeviceBytes);
    connect(&line, &SimulatedLine::heard, this, [this](const QByteArray &bytes) {
        if (m_echoes && !strikes())
            pass(bytes);
    });
}

void FaultyTransport::setPresent(bool present)
{
    m_present = present;
    if (!present && m_open) {
        close();
        emit lost("The port is gone.");
    }
}

void FaultyTransport::open()
{
    m_open = m_present;
    if (m_open)
        emit opened();
    else
        emit lost("The port is gone.");
}

void FaultyTransport::close()
{
    m_open = false;
    m_held.clear();
}

void FaultyTransport::write(const QByteArray &bytes)
{
    // Lost but never garbled: no host can answer for a Kramer frame that turns into another.
    if (m_open && !strikes())
        m_line.write(bytes);
}

void FaultyTransport::onDeviceBytes(const QByteArray &bytes)
{
    for (const char byte : bytes) {
        m_frame += byte;
        if (m_line.format().isText ? byte == '\n' : m_frame.size() == m_line.format().frameSize) {
            const QByteArray frame = std::exchange(m_frame, {});
            pass(strikes() ? spoil(frame) : frame);
        }
    }
}

QByteArray FaultyTransport::spoil(QByteArray frame)
{
    const auto place = m_random.bounded(frame.size());
    switch (m_random.bounded(6)) {
    case 0:
        return {};
    case 1:
        return frame + frame;
    case 2:
        return frame.left(place);
    case 3:
        frame[place] = static_cast<char>(frame.at(place) ^ 1 << m_random.bounded(8));
        return frame;
    case 4:
        return bytesOf({m_random.bounded(256), m_random.bounded(256)}) + frame;
    default:
        if (!std::exchange(m_holding, true))
            m_timer->start(1ms * m_random.bounded(900));
        return frame;
    }
}

void FaultyTransport::pass(const QByteArray &bytes)
{
    if (m_open)
        m_held += bytes;
    if (!m_holding)
        release();
}

void FaultyTransport::release()
{
    m_holding = false;
    while (!m_held.isEmpty()) {
        const QByteArray chunk = m_held.left(1 + m_random.bounded(m_held.size()));
        m_held.remove(0, chunk.size());
        emit received(chunk);
    }
}

} // namespace rackpanel::test
