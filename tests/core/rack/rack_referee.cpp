#include "tests/core/rack/rack_referee.h"

#include <QRegularExpression>

namespace rackpanel::test {
namespace {

/// What a frame would switch, read from its bytes.
QList<Change> switchingsIn(const QString &path, const QByteArray &frame)
{
    const int command = byteAt(frame, 1);
    const auto outputsOf = [](int number) {
        return number == 0 ? ChannelSet::upTo(8) : ChannelSet{number};
    };
    if (frame.startsWith('#')) {
        static const QRegularExpression pair("([0-9])>([0-9*])");
        QList<Change> changes;
        for (const QRegularExpressionMatch &match : pair.globalMatch(QString(frame)))
            changes +=
                changesFor(frame.startsWith("#VID") ? "v" : "w",
                           outputsOf(match.captured(2).toInt()), Route{match.captured(1).toInt()});
        return changes;
    }
    if (frame.size() == 4)
        return changesFor(byteAt(frame, 3) == 0x81 ? "v" : "w",
                          byteAt(frame, 0) == 1 ? outputsOf(byteAt(frame, 2) - 0x80) : ChannelSet(),
                          Route{command - 0x80});
    if (path == "v") {
        const int output = command - 0x80;
        const ChannelSet outputs = output == 9 ? ChannelSet::upTo(8) : ChannelSet{output};
        return changesFor(byteAt(frame, 0) == 0 ? "v" : "w", outputs & ChannelSet::upTo(8),
                          Route{byteAt(frame, 2) - 0x80});
    }
    const QMap<int, Action> actions{{0x11, SwitchRelay{true}},
                                    {0x12, SwitchRelay{false}},
                                    {0x14, ToggleRelay{}},
                                    {0x41, StartTimer{}}};
    return actions.contains(command)
               ? changesFor(path, ChannelSet::fromBits(byteAt(frame, 2)), actions[command])
               : QList<Change>();
}

bool switchesOff(const Change &change)
{
    return change.action == Action(SwitchRelay{false});
}

bool hasRule(const Change &change)
{
    return change.device == "c" && change.number == 3;
}

bool isCarriedOutBy(const Change &asked, const Change &sent)
{
    // A toggle that was lost is finished with an on or an off. A limit makes a timer of an on, and
    // a pulse ends with an off.
    if (asked.device == sent.device && asked.number == sent.number && hasRule(asked)
        && (asked.mayPowerOn() && (sent.as<StartTimer>() || switchesOff(sent))))
        return true;
    return asked.device == sent.device && asked.number == sent.number
           && (asked.action == sent.action || (asked.as<StartTimer>() && sent.as<StartTimer>())
               || (asked.as<ToggleRelay>() && sent.as<SwitchRelay>()));
}

} // namespace

RackReferee::RackReferee(NetworkedRack &rig) : m_rig(rig)
{
    for (const QString id : {"a", "b", "c", "v"}) {
        const auto watch = [this, id](bool arriving, const QByteArray &frame) {
            for (const Change &sent : switchingsIn(id, frame))
                judge(sent, arriving);
        };
        connect(&rig.path(id), &NetworkPath::written, this, std::bind_front(watch, false));
        connect(&rig.path(id), &NetworkPath::delivered, this, std::bind_front(watch, true));
        for (const SimulatedDevice *unit : rig.path(id).hardware.devices())
            connect(unit, &SimulatedDevice::changed, this, &RackReferee::observe);
    }
}

void RackReferee::follow(Rack &rack)
{
    m_rack = &rack;
    connect(&rack, &Rack::started, this, &RackReferee::onStarted);
    connect(&rack, &Rack::finished, this, &RackReferee::onFinished);
}

void RackReferee::onStarted(quint64 operation, const Request &request)
{
    Duration at = m_rig.world.now();
    const bool isPress = request.origin.by.name.contains("button") && request.stepOf == 0;
    if (isPress && m_presses.isEmpty())
        note("a recall without a press", request.allChanges().first());
    else if (isPress)
        at = m_presses.takeLast();
    if (request.stepOf != 0)
        at = m_open.value(request.stepOf).at;
    for (const Change &change : request.changes) {
        for (Asked &earlier : m_open) {
            if (switchesOff(change) && !isLocked(change) && at > m_stallEnd + 1s
                && checkInterlocks(request.changes, m_rack->config()))
                earlier.overtaken.append({change.device, change.number});
        }
    }
    m_open[operation] = {request, at};
    // An on in an interlock stands for an off of the others.
    for (const Change &change : request.changes) {
        const Interlock *group = m_rack->config().device(change.device)->interlockOf(change.number);
        if (group && !switchesOff(change) && !change.as<StoreDelay>())
            m_open[operation].implied += changesFor(
                change.device, group->relays - ChannelSet{change.number}, SwitchRelay{false});
    }
    observe();
}

void RackReferee::observe()
{
    for (const QString id : {"a", "b", "c"}) {
        for (const int relay : std::exchange(m_on[id], m_rig.card(id).relaysOn()).numbers())
            m_lastOn[{id, relay}] = m_rig.world.now();
    }
    for (Asked &asked : m_open) {
        for (const Change &change : std::as_const(asked.request.changes)) {
            if (holds(change) && !asked.seen.contains(change))
                asked.seen << change;
        }
    }
}

void RackReferee::onFinished(const Report &report)
{
    if (!m_open.contains(report.operation))
        note("a request ended twice", report.items.first().change);
    const Asked asked = m_open.take(report.operation);
    // Each step has been judged by itself.
    if (report.request.sequence)
        return;
    qsizetype item = 0;
    for (const auto &[change, outcome] : report.items) {
        m_confirmations += outcome.confirmed() ? 1 : 0;
        // A toggle or an on may be reported as what it came to.
        const Change &original = asked.request.changes.at(item++);
        if (outcome.confirmed() && !asked.seen.contains(original))
            note("a false success", change);
        if (!outcome.confirmed() && outcome.text.isEmpty())
            note("a failure without a reason", change);
    }
}

void RackReferee::judge(const Change &sent, bool arriving)
{
    if (const QString broken = arriving && sent.mayPowerOn() ? brokenRule(sent) : QString();
        !broken.isEmpty())
        note(broken, sent);
    if (hasRule(sent) && sent.as<StartTimer>())
        m_lastPulse = m_rig.world.now();
    QString breach = "switched after its request had ended";
    for (const Asked &asked : std::as_const(m_open)) {
        if (std::ranges::none_of(
                asked.request.changes + asked.implied,
                [&sent](const Change &each) { return isCarriedOutBy(each, sent); }))
            continue;
        breach = arriving ? QString() : objection(asked, sent);
        if (breach.isEmpty())
            return;
    }
    note(breach, sent);
}

QString RackReferee::objection(const Asked &asked, const Change &sent) const
{
    // The end of a pulse is bound by nothing, until a second after the card's timer would end it.
    if (hasRule(sent) && switchesOff(sent) && m_rig.world.now() < m_lastPulse + 4100ms)
        return {};
    if (asked.at < m_stallEnd)
        return "sent after a stall";
    if (isLocked(sent))
        return "sent despite a lock";
    if (sent.as<Route>() || switchesOff(sent))
        return {};
    if (asked.overtaken.contains(std::pair(sent.device, sent.number)))
        return "an on sent after a later off";
    for (const Change &change : asked.request.changes) {
        if (change.device == sent.device && switchesOff(change) && !holds(change))
            return "an on sent before its off";
        if (change.device == sent.device && change.number == sent.number && change.as<StoreDelay>()
            && !asked.seen.contains(change))
            return "a timer sent before its delay";
    }
    return {};
}

QString RackReferee::brokenRule(const Change &sent) const
{
    const DeviceConfig &card = *m_rack->config().device(sent.device);
    if (card.limits.contains(sent.number) && !sent.as<StartTimer>())
        return "a limited relay simply on";
    const Interlock *group = card.interlockOf(sent.number);
    for (const int other :
         group ? (group->relays - ChannelSet{sent.number}).numbers() : QList<int>()) {
        if (m_rig.card(sent.device).relaysOn().contains(other))
            return "two members on";
        if (m_rig.world.now() - m_lastOn.value({sent.device, other}) < group->pause)
            return "a pause cut short";
    }
    return {};
}

bool RackReferee::isLocked(const Change &change) const
{
    return m_rack->locks()
        .lockedOn(*m_rack->config().device(change.device))
        .contains(change.number);
}

bool RackReferee::holds(const Change &change) const
{
    if (const auto *route = change.as<Route>())
        return m_rig.switcher(change.device).route(change.number, m_rig.levelOf(change.device))
               == route->input;
    const SimulatedCard &card = m_rig.card(change.device);
    if (const auto *relay = change.as<SwitchRelay>())
        return card.relaysOn().contains(change.number) == relay->on;
    if (const auto *setting = change.as<StoreDelay>())
        return card.delay(change.number) == setting->delay;
    return change.as<ToggleRelay>() || card.relaysOn().contains(change.number);
}

void RackReferee::note(const QString &breach, const Change &change)
{
    if (!m_breaches.contains(breach))
        m_breaches[breach] = QString("%1 (%2 %3, at %4 ms)")
                                 .arg(breach, change.device)
                                 .arg(change.number)
                                 .arg((m_rig.world.now() - 1h) / 1ms);
}

QString RackReferee::verdict() const
{
    return m_breaches.values().join("; ");
}

} // namespace rackpanel::test
