#include "core/device/device_job.h"

#include "core/base/text.h"
#include "core/protocol/foreign_protocol_detector.h"

namespace rackpanel {

void DeviceJob::start()
{
    const Model &model = m_device.model();
    const Line &line = m_device.line();
    if (const QList<const Codec *> lookalikes = model.codec->lookalikes(line.isNetwork());
        !lookalikes.isEmpty() && !line.isAnswered() && !m_device.m_hasNoLookalike)
        listenFor(lookalikes);
    else if (model.speaks2000Or3000())
        greet(!m_device.isSynchronised());
    else // A read begins with the heartbeat anyway, and so does a card's first command.
        greet(model.isSwitcher() && m_command != 0 && lookalikes.isEmpty() && !line.isAnswered());
}

void DeviceJob::listenFor(const QList<const Codec *> &lookalikes)
{
    // Its two frames, and the 16 ms for which an adapter may hold the answer back.
    constexpr Duration serialAnswerTime = 28ms;
    const auto heard = std::make_shared<QByteArray>();
    QByteArray queries;
    for (const Codec *codec : lookalikes)
        queries += codec->heartbeat(m_device.machine());
    const Line &line = m_device.line();
    send({.frame = queries,
          .quiet = line.isNetwork() ? line.timeout() : serialAnswerTime,
          .answerOptional = true,
          .baud = lookalikes.first()->format().baud,
          .overhear = [heard](const QByteArray &bytes) { *heard = (*heard + bytes).right(64); }},
         [this, &line, lookalikes, heard](bool) {
             const auto other = std::ranges::find_if(lookalikes, [&heard](const Codec *codec) {
                 return answersInARow(*codec, *heard) > 0;
             });
             m_device.m_hasNoLookalike = other == lookalikes.end() || line.isAnswered();
             if (m_device.m_hasNoLookalike)
                 greet(false);
             else
                 finish({Outcome::Kind::TimedOut,
                         Text::tr("A %1 answers on %2, and not a %3. Even a question could switch "
                                  "it, so put the cable, the port or the model right.")
                             .arg(devicesText((*other)->format().protocol), line.name(),
                                  m_device.model().name)});
         });
}

void DeviceJob::greet(bool needsHandshake)
{
    m_strayBytesAtStart = m_device.line().strayBytes();
    m_echoesAtStart = m_device.line().health().echoes;
    if ((m_command != 0 || needsHandshake) && m_device.state() == Device::State::Offline)
        ping([this] { begin(); }, 1);
    else if (needsHandshake)
        ping([this] { begin(); });
    else
        begin();
}

void DeviceJob::confirm(ChannelSet channels)
{
    if (channels.isEmpty())
        return;
    m_channels = m_channels - channels;
    m_device.confirmPart(m_command, channels);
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
    if (m_device.model().speaks2000Or3000()) {
        // In pairs, which keep a receiver that merely counts bytes in step.
        shakeHands(then, 2, m_device.line().strayBytes());
        return;
    }
    Exchange exchange = m_device.heartbeat();
    exchange.attempts = tries;
    send(exchange, [this, then, tries](bool answered) {
        m_device.m_inStep = answered;
        if (answered)
            then();
        else if (tries == 1 && m_device.isOnline()) // It was heard during the probe.
            ping(then);
        else
            finishAsSilent();
    });
}

void DeviceJob::shakeHands(const std::function<void()> &then, int triesLeft, qint64 strayBytes)
{
    Exchange exchange = m_device.heartbeat();
    // If the handshake drew bytes that are not our protocol, the heartbeat might switch their
    // sender.
    if (triesLeft % 2 == 0 || m_device.line().strayBytes() != strayBytes)
        exchange.frame = m_device.model().codec->handshake(m_device.machine());
    auto wasHeard = std::make_shared<bool>(false);
    exchange.match = [wasHeard, match = exchange.match](QByteArrayView frame) {
        *wasHeard = true;
        return match(frame);
    };
    send(exchange, [this, then, triesLeft, strayBytes, wasHeard](bool) {
        m_device.m_inStep = *wasHeard;
        if (*wasHeard)
            then();
        else if (triesLeft > 1)
            shakeHands(then, triesLeft - 1, strayBytes);
        else
            finishAsSilent();
    });
}

void DeviceJob::giveUp(const QString &reason)
{
    ping([this, reason] { finishAsRefused(reason); }, 2);
}

QString DeviceJob::silenceEvidence() const
{
    const Line &line = m_device.line();
    if (line.hearsOtherThan(m_device.machine()))
        return Text::tr("other machines on the line answer. Check this one's power, its chain "
                        "cable, and that it is set to machine %1.")
            .arg(m_device.machine());
    if (line.strayBytes() > m_strayBytesAtStart)
        return Text::tr("what came back is not the %1's protocol. Check the model, and that "
                        "the line runs at %2 baud.")
            .arg(m_device.model().name, num(line.format().baud));
    if (line.health().echoes > m_echoesAtStart)
        return Text::tr("only our own bytes came back. Check for a loopback plug or a miswired "
                        "cable, and the device's power.");
    if (line.format().machines > 1)
        return Text::tr("nothing came back. Check the power, the cable, the model, and that "
                        "the unit is set to machine %1.")
            .arg(m_device.machine());
    return Text::tr("nothing came back. Check the power, the cable and the model.");
}

void DeviceJob::finishAsSilent()
{
    const Line &line = m_device.line();
    QString text = Text::tr("No answer on %1: %2").arg(line.name(), silenceEvidence());
    if (m_device.model().speaks2000Or3000())
        text += ' '
                + (line.format().protocol == Protocol::Kramer2000
                       ? Text::tr("The unit may be set to Protocol 3000, or have its replies "
                                  "turned off.")
                       : Text::tr("The unit may run at another speed than %1 baud, or be set to "
                                  "Protocol 2000, as Kramer's own program leaves it.")
                             .arg(line.format().baud));
    if (line.isNetwork())
        text += ' ' + Text::tr("If the network is slow, raise the link's time-out.");
    finish({Outcome::Kind::TimedOut, text});
}

} // namespace rackpanel
