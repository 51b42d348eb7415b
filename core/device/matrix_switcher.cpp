#include "core/device/matrix_switcher.h"

#include "core/device/switcher_jobs.h"

namespace rackpanel {

MatrixSwitcher::MatrixSwitcher(const Model &model, int machine, Line &line, QObject *parent)
    : Device(model, machine, line, parent), m_codec(model.switcherCodec())
{
}

void MatrixSwitcher::route(const QMap<int, int> &routes, const CommandOptions &options)
{
    ChannelSet outputs;
    bool hasInputs = true;
    for (const auto &[output, input] : routes.asKeyValueRange()) {
        outputs.insert(output);
        hasInputs &= input >= (model().hasOff() ? offInput : 1) && input <= model().inputs;
    }
    if (!checkArguments(
            hasInputs && hasChannels(outputs) && outputs.numbers().size() == routes.size()
                && (isRouteToAll(routes) || routes.size() <= m_codec.traits().routesPerFrame),
            options))
        return;
    command(model().speaks2000Or3000() ? LaterModelJobs::route(*this, routes)
                                       : FixedJobs::route(*this, routes.first()),
            {.channels = outputs, .values = routes}, options,
            {.exclusive = m_codec.traits().anonymousReplies});
}

bool MatrixSwitcher::isRouteToAll(const QMap<int, int> &routes) const
{
    return routesAll() && routes.size() == model().outputs
           && routes.keys(routes.first()).size() == routes.size();
}

std::vector<std::unique_ptr<DeviceJob>> MatrixSwitcher::readJobs(Depth depth, Occasion occasion)
{
    std::vector<std::unique_ptr<DeviceJob>> jobs;
    const auto round = std::make_shared<LaterModelJobs::Round>();
    // With fewer outputs, a bare list of inputs could pass for one route.
    if (m_codec.traits().mayListOutputs && m_listsOutputs && model().outputs > 3)
        jobs.push_back(LaterModelJobs::read(*this, 0, round));
    for (int output = 1; output <= model().outputs; output += statusFrames())
        jobs.push_back(model().speaks2000Or3000() ? LaterModelJobs::read(*this, output, round)
                                                  : FixedJobs::read(*this, output));
    if (depth == Depth::Everything && m_codec.traits().reportsType && !m_type)
        jobs.push_back(FixedJobs::read(*this, 0));
    for (int count = signalsToRead(depth, occasion); count > 0; --count) {
        m_lastSignalPolled = m_lastSignalPolled % model().inputs + 1;
        jobs.push_back(LaterModelJobs::readSignal(*this, m_lastSignalPolled));
    }
    return jobs;
}

int MatrixSwitcher::signalsToRead(Depth depth, Occasion occasion) const
{
    if (m_answersSignalQuery == false || model().level != Level::Video
        || m_codec.encode({.kind = SwitcherMessage::Kind::QuerySignal, .input = 1}).isEmpty())
        return 0;
    if (occasion == Occasion::Need)
        return depth == Depth::Everything ? model().inputs : 0;
    // Units announce signals, though perhaps to another client. So a few are asked for in turn.
    return std::min(!isRead() ? 16 : m_signals.size() < model().inputs ? 8 : 4, model().inputs);
}

void MatrixSwitcher::forget()
{
    m_type.reset();
    m_otherLevel.clear();
    m_signals.clear();
    m_answersSignalQuery.reset();
    m_takesLists = m_listsOutputs = true;
    m_lastSignalPolled = 0;
    m_address = 0;
}

ChannelSet MatrixSwitcher::answeredWith(int output) const
{
    return m_codec.traits().queriesAllOutputs ? ChannelSet::upTo(model().outputs)
                                              : ChannelSet{output};
}

Exchange MatrixSwitcher::statusQuery(int output, int attempts) const
{
    auto awaited = std::make_shared<ChannelSet>(answeredWith(output));
    const auto match = [this, awaited](QByteArrayView frame) {
        if (const SwitcherMessage message = *m_codec.decode(frame);
            message.kind == SwitcherMessage::Kind::Route)
            awaited->remove(message.output);
        return awaited->isEmpty() ? Match::Yes : Match::No;
    };
    return {
        .frame = m_codec.encode(
            {.kind = SwitcherMessage::Kind::QueryRoute, .machine = machine(), .output = output}),
        .match = match,
        .replyFrames = statusFrames(),
        .attempts = attempts};
}

Exchange MatrixSwitcher::heartbeat()
{
    const auto match = [this](QByteArrayView frame) {
        using enum SwitcherMessage::Kind;
        const SwitcherMessage message = *m_codec.decode(frame);
        // The answer is complete with its last frame.
        if (!model().speaks2000Or3000())
            return message.kind == Route && message.output == statusFrames() ? Match::Yes
                                                                             : Match::No;
        if (message.kind == Route || message.kind == RouteAll || message.kind == Signal
            || message.kind == RoutesChanged)
            return Match::No;
        m_address = message.address;
        return Match::Yes;
    };
    return {.frame = m_codec.heartbeat(machine()),
            .match = match,
            .replyFrames = statusFrames(),
            // Generous, since its answer is how the line learns that a unit is slow.
            .extraWait = 2 * m_codec.traits().thinkTime,
            .isAnonymous = m_codec.traits().anonymousStatus};
}

bool MatrixSwitcher::isOwn(const SwitcherMessage &message) const
{
    return message.address == 0 || m_address == 0 || message.address == m_address;
}

bool MatrixSwitcher::mayEchoWithoutActing(int output, int input) const
{
    // No source says what a Protocol 2000 unit whose audio follows its video does with such a
    // route.
    return m_codec.traits().anonymousStatus && model().level == Level::Audio
           && m_otherLevel.value(output, ambiguousInput) != input;
}

void MatrixSwitcher::hear(QByteArrayView frame)
{
    using enum SwitcherMessage::Kind;
    for (const SwitcherMessage &message : m_codec.decodeAll(frame)) {
        if (!isOwn(message))
            continue;
        if (message.kind == Route || message.kind == RouteAll) {
            hearRoute(message);
        } else if (message.kind == Type) {
            if (std::exchange(m_type, message.type) != message.type)
                emit changed();
        } else if (message.kind == Signal && model().level == Level::Video && message.input >= 1
                   && message.input <= model().inputs) {
            if (m_signals.value(message.input, !message.hasSignal) != message.hasSignal) {
                m_signals[message.input] = message.hasSignal;
                emit changed();
            }
        } else if (message.kind == RoutesChanged) {
            for (int output = 1; output <= model().outputs; ++output)
                ++m_touches[output];
            markUnconfirmed(ChannelSet::upTo(model().outputs));
            reread(ChannelSet::upTo(model().outputs));
        }
    }
}

void MatrixSwitcher::hearRoute(const SwitcherMessage &message)
{
    // An answer, a switch's echo and a front-panel announcement look alike; all state a route.
    ChannelSet outputs = ChannelSet::upTo(model().outputs);
    if (message.kind == SwitcherMessage::Kind::Route)
        outputs = message.output <= model().outputs ? ChannelSet{message.output} : ChannelSet();
    if (message.isAbout(model().level)) {
        for (const int output : outputs.numbers())
            ++m_touches[output];
        take(outputs, message.input);
    }
    if (message.level == model().level)
        return;
    // If the unit is set to "audio follows video", a move of the other level has moved this one.
    ChannelSet doubtful;
    for (const int output : outputs.numbers()) {
        const bool hasMoved = m_codec.traits().anonymousStatus
                              || m_otherLevel.value(output, message.input) != message.input;
        m_otherLevel[output] = message.input;
        if (const Reading own = reading(output);
            hasMoved && own.confirmed != message.input && !own.pending)
            doubtful.insert(output);
    }
    reread(doubtful);
}

void MatrixSwitcher::take(ChannelSet outputs, int input)
{
    m_stated = m_stated | outputs;
    m_ambiguous = input == ambiguousInput ? m_ambiguous | outputs : m_ambiguous - outputs;
    if (input == ambiguousInput || input > model().inputs) {
        markUnconfirmed(outputs);
        return;
    }
    for (const int output : outputs.numbers())
        report({.number = output, .to = input});
}

void MatrixSwitcher::reread(ChannelSet outputs)
{
    if (!isMonitoring())
        return;
    const ChannelSet wanted = outputs - m_rereading;
    m_rereading = m_rereading | wanted;
    const auto round = std::make_shared<LaterModelJobs::Round>();
    for (const int output : wanted.numbers())
        query(LaterModelJobs::read(*this, output, round), Priority::Read,
              [this, output](const Outcome &) { m_rereading.remove(output); });
}

void MatrixSwitcher::readOutputs(ChannelSet outputs, const Done &done)
{
    const Done each = whenAll(outputs.numbers().size(), done);
    const auto round = std::make_shared<LaterModelJobs::Round>();
    for (const int output : outputs.numbers())
        query(LaterModelJobs::read(*this, output, round), Priority::Check, each);
}

} // namespace rackpanel
