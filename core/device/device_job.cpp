#include "core/device/device_job.h"

#include "core/base/text.h"

namespace rackpanel {

void DeviceJob::start()
{
    m_healthAtStart = m_device.line().health();
    if (m_command != 0 && m_device.state() == Device::State::Offline)
        ping([this] { begin(); }, 1);
    else
        begin();
}

void DeviceJob::act(ChannelSet channels, Exchange exchange, Then then)
{
    m_acting = channels;
    exchange.acts = true;
    send(std::move(exchange), std::move(then));
}

void DeviceJob::recheck()
{
    if (m_command == 0)
        return;
    if (!hasStarted())
        m_acting = m_channels;
    while (m_acting) {
        const SendDecision decision = m_device.checkCommand(m_command, *m_acting, hasStarted());
        m_channels = m_channels - decision.withheld;
        if (decision.end)
            finish(*decision.end);
        if (decision.end || decision.withheld.isEmpty() || !hasStarted())
            return;
        m_acting.reset();
        replan();
    }
}

void DeviceJob::ping(const std::function<void()> &then, int tries)
{
    send({.frame = m_device.model().codec->heartbeat(m_device.machine()),
          .match = [this](QByteArrayView frame) { return m_device.answersHeartbeat(frame); },
          .replyFrames = m_device.heartbeatFrames(),
          .attempts = tries,
          .quiet = m_device.quietTime()},
         [this, then, tries](bool answered) {
             m_device.m_inStep = answered;
             if (answered)
                 then();
             else if (tries == 1 && m_device.isOnline()) // It was heard during the probe.
                 ping(then);
             else
                 finishAsSilent();
         });
}

void DeviceJob::giveUp(const QString &reason)
{
    ping([this, reason] { finish({Outcome::Kind::Refused, reason}); }, 2);
}

void DeviceJob::finishAsSilent()
{
    const Line &line = m_device.line();
    const Line::Health &now = line.health();
    const LineFormat &format = m_device.model().format();
    const qint64 frames = now.received - m_healthAtStart.received;
    const qint64 strayBytes =
        now.nonEchoBytes - m_healthAtStart.nonEchoBytes - frames * format.frameSize;

    QString evidence;
    if (line.hearsOtherThan(m_device.machine()))
        evidence = Text::tr("other machines on the line answer. Check this one's power, its chain "
                            "cable, and that it is set to machine %1.")
                       .arg(m_device.machine());
    else if (strayBytes > 0)
        evidence = Text::tr("what came back is not the %1's protocol. Check the model, and that "
                            "the line runs at %2 baud.")
                       .arg(m_device.model().name, num(format.baud));
    else if (now.echoes > m_healthAtStart.echoes)
        evidence = Text::tr("only our own bytes came back. Check for a loopback plug or a miswired "
                            "cable, and the device's power.");
    else if (format.machines > 1)
        evidence = Text::tr("nothing came back. Check the power, the cable, the model, and that "
                            "the unit is set to machine %1.")
                       .arg(m_device.machine());
    else
        evidence = Text::tr("nothing came back. Check the power, the cable and the model.");
    finish({Outcome::Kind::TimedOut, Text::tr("No answer on %1: %2").arg(line.name(), evidence)});
}

} // namespace rackpanel
