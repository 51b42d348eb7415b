#include "core/device/device.h"

#include "core/device/device_job.h"
#include "core/link/ports.h"

namespace rackpanel {
namespace {

constexpr Duration lateAnswerTime = 5s;

} // namespace

Device::Device(const Model &model, int machine, Line &line, QObject *parent)
    : QObject(parent),
      m_model(model),
      m_machine(machine),
      m_line(line),
      m_channels(static_cast<size_t>(model.channels())),
      m_poller(*this, line.clock())
{
    connect(&line, &Line::frameReceived, this, &Device::onFrame);
    connect(&line, &Line::stateChanged, this, &Device::onLineState);
    connect(&line, &Line::renewed, this, &Device::onRenewed);
    connect(&line, &Line::settingsChanged, this, [this] { m_poller.reschedule(); });
    connect(&line, &Line::frameDoubted, this, &Device::onFrameDoubted);
    connect(&line, &Line::fellSilent, this, [this](int silent, const QString &reason) {
        if (silent == m_machine)
            goOffline(reason);
    });
    line.requirePause(this, model.pause);
}

QString Device::trouble() const
{
    if (m_state == State::Offline && m_model.hasOnlyUdp && portKind(m_line.name()) == PortKind::Tcp)
        return m_offlineReason + ' '
               + tr("A %1's own network port has only UDP, which is not supported.")
                     .arg(m_model.name);
    if (!isOnline())
        return m_offlineReason;
    return m_lastFailure.isEmpty() ? m_poller.readFailure() : m_lastFailure;
}

Reading Device::reading(int number) const
{
    const ChannelState &held = m_channels.at(static_cast<size_t>(number - 1));
    Reading result{.confirmed = held.believed ? held.value : std::nullopt, .lastKnown = held.value};
    for (const auto &[id, command] : m_commands) {
        if (command.intent.channels.contains(number) && (command.intent.isShown || command.acted))
            result.pending = command.intent.valueFor(number).value_or(
                1 - result.pending.value_or(held.value.value_or(0)));
    }
    if (held.failure)
        result.failed = held.failure->intent.value;
    return result;
}

void Device::monitor()
{
    if (isMonitoring() || m_isSetAside)
        return;
    m_poller.start();
    if (m_line.state() == Line::State::Closed)
        m_line.open();
    else
        onLineState();
}

void Device::retire()
{
    m_poller.stop();
    m_line.disconnect(this);
    m_line.requirePause(this, {});
    m_line.abort(m_machine, this, tr("The device was closed before it confirmed."));
}

void Device::setAside(const QString &reason)
{
    retire();
    m_isSetAside = true;
    goOffline(reason);
}

void Device::onLineState()
{
    if (m_line.state() == Line::State::Down || m_line.state() == Line::State::Closed) {
        goOffline(m_line.trouble());
    } else if (m_line.state() == Line::State::Open && isMonitoring()) {
        m_poller.readAfresh();
        // The line may have been halted until now.
        emit changed();
    }
}

void Device::onRenewed()
{
    m_inStep = false;
    if (isMonitoring() && isOnline())
        readAll(Depth::State, Priority::Read, {});
}

void Device::onFrameDoubted()
{
    // On a device that answers our queries, it was only noise.
    if (m_inStep)
        return;
    for (ChannelState &each : m_channels)
        each.value.reset();
    markUnconfirmed(ChannelSet::upTo(m_model.channels()));
}

void Device::reconsider()
{
    if (hasCommands())
        m_line.reconsider(m_machine);
}

void Device::onFrame(int machine, const QByteArray &frame)
{
    if (machine != m_machine)
        return;
    if (const State before = std::exchange(m_state, State::Online); before != State::Online) {
        m_lastFailure.clear();
        for (ChannelState &each : m_channels)
            each.failure.reset();
        emit stateChanged();
        emit changed();
        m_poller.noteOnline();
    }
    hear(frame);
}

void Device::goOffline(const QString &reason)
{
    m_inStep = m_hasNoLookalike = false;
    if (m_state == State::Offline && m_offlineReason == reason)
        return;
    m_offlineReason = reason;
    m_poller.noteOffline();
    for (ChannelState &each : m_channels) {
        each.believed = false;
        each.missed = true;
    }
    forget();
    if (std::exchange(m_state, State::Offline) != State::Offline)
        emit stateChanged();
    emit changed();
    m_poller.reschedule();
}

void Device::enqueue(std::unique_ptr<DeviceJob> job, Job::Terms terms)
{
    if (m_isSetAside) {
        if (terms.done)
            terms.done({Outcome::Kind::Aborted, m_offlineReason});
        return;
    }
    terms.machine = m_machine;
    terms.owner = this;
    terms.done = [this, isCommand = terms.priority <= Priority::Command,
                  done = std::move(terms.done)](const Outcome &outcome) {
        if (outcome.kind == Outcome::Kind::TimedOut) {
            // Queued jobs must not run when the device returns. But a failed read leaves the
            // commands of an offline device alone, since each of them probes the device itself.
            m_line.giveUpOn(m_machine, outcome.text,
                            m_state == State::Offline && !isCommand ? Line::Keep::Commands
                                                                    : Line::Keep::Nothing);
            if (isMonitoring())
                m_line.suspectHang();
        }
        m_inStep |= outcome.confirmed() && m_line.state() == Line::State::Open;
        if (done)
            done(outcome);
    };
    m_line.submit(std::move(job), std::move(terms));
}

void Device::query(std::unique_ptr<DeviceJob> job, Priority priority, const Done &done)
{
    enqueue(std::move(job), {.priority = priority, .done = done});
}

bool Device::checkArguments(bool valid, const CommandOptions &options) const
{
    if (!valid && options.done)
        options.done({Outcome::Kind::Invalid,
                      tr("That is beyond what a %1 can do. Check the numbers.").arg(m_model.name)});
    return valid;
}

bool Device::hasChannels(ChannelSet channels) const
{
    return !channels.isEmpty() && ChannelSet::upTo(m_model.channels()).containsAll(channels);
}

void Device::command(std::unique_ptr<DeviceJob> job, const Intent &intent,
                     const CommandOptions &options, Job::Terms terms)
{
    if (m_state == State::Offline && !options.asksIfOffline) {
        if (options.done)
            options.done({Outcome::Kind::Aborted, m_offlineReason});
        return;
    }
    m_line.retry();
    const quint64 id = ++m_lastCommand;
    m_commands[id] = {{intent, options.by, options.operation},
                      options.check,
                      m_state == State::Offline,
                      options.partConfirmed};
    for (const int number : intent.channels.numbers())
        channel(number).failure.reset();
    m_lastFailure.clear();

    job->m_command = id;
    job->m_channels = intent.channels;
    job->m_notBefore = options.notBefore;
    if (!intent.channels.isEmpty())
        terms.concerns = intent.channels;
    terms.priority = options.overtakes ? Priority::Off : Priority::Command;
    terms.done = [this, id, done = options.done](Outcome outcome) {
        const OpenCommand command = m_commands.extract(id).mapped();
        if (command.foundOffline && !command.acted && outcome.kind == Outcome::Kind::TimedOut)
            outcome.kind = Outcome::Kind::Aborted;
        onCommandDone(command, outcome);
        if (done)
            done(outcome);
    };
    enqueue(std::move(job), std::move(terms));
    // Last, so that redrawing never comes between a click and its first byte.
    emit changed();
}

SendDecision Device::checkCommand(quint64 id, ChannelSet channels, bool atWire)
{
    OpenCommand &command = m_commands.at(id);
    const bool isRepeat = channels.isEmpty() ? command.acted : !(channels & command.sent).isEmpty();
    SendDecision decision =
        command.check ? command.check({channels, atWire, isRepeat}) : SendDecision{};
    if (decision.end || !decision.withheld.isEmpty()) {
        command.unsure = command.unsure | (command.sent & decision.withheld);
        if (!decision.end) {
            command.intent.channels = command.intent.channels - decision.withheld;
            // Queued, so that redrawing never comes between this check and the write.
            QMetaObject::invokeMethod(this, &Device::changed, Qt::QueuedConnection);
        }
    } else if (atWire) {
        command.acted = true;
        command.sent = command.sent | channels;
    }
    return decision;
}

void Device::confirmPart(quint64 id, ChannelSet channels)
{
    OpenCommand &command = m_commands.at(id);
    command.intent.channels = command.intent.channels - channels;
    command.sent = command.sent - channels;
    if (command.partConfirmed)
        command.partConfirmed(channels);
    emit changed();
}

void Device::onCommandDone(const OpenCommand &command, const Outcome &outcome)
{
    using enum Outcome::Kind;
    const bool failed =
        outcome.kind != Confirmed && outcome.kind != Superseded && outcome.kind != Locked;
    // A command that only probed an offline device is not recorded as a failure.
    if (failed && (command.acted || !command.foundOffline)) {
        m_lastFailure = outcome.text;
        for (const int number : command.intent.channels.numbers()) {
            ChannelState &held = channel(number);
            held.failure = static_cast<const Command &>(command);
            held.failure->intent.value =
                command.intent.valueFor(number).value_or(1 - held.value.value_or(0));
            held.lateAnswerUntil =
                command.acted ? m_line.clock().now() + lateAnswerTime : Duration::min();
        }
    }
    const ChannelSet unsure = outcome.kind == Aborted ? command.sent : command.unsure;
    if (((failed && command.acted) || !unsure.isEmpty()) && isMonitoring() && isOnline())
        readAll(Depth::State, Priority::Read, {});
    markUnconfirmed(unsure);
}

ChannelSet Device::commanded() const
{
    ChannelSet channels;
    for (const auto &[id, command] : m_commands)
        channels = channels | command.sent;
    return channels;
}

ChannelSet Device::startingTimers() const
{
    ChannelSet relays;
    for (const auto &[id, command] : m_commands) {
        if (command.intent.startsTimer)
            relays = relays | command.sent;
    }
    return relays;
}

void Device::markUnconfirmed(ChannelSet channels)
{
    for (const int number : channels.numbers())
        channel(number).believed = false;
    emit changed();
}

const Device::Command *Device::commandBehind(const Movement &movement) const
{
    const auto explains = [&movement](const Command &command) {
        return command.intent.channels.contains(movement.number)
               && command.intent.valueFor(movement.number).value_or(movement.to) == movement.to;
    };
    // NOLINTNEXTLINE(modernize-loop-convert): clang 14 cannot compile std::views::reverse
    for (auto open = m_commands.rbegin(); open != m_commands.rend(); ++open) {
        // Where audio follows video, the other level's command moves this one before its own does.
        if ((open->second.sent.contains(movement.number) || m_model.mayHaveAudio)
            && explains(open->second))
            return &open->second;
    }
    // An answer can come after its command was given up.
    const ChannelState &held = m_channels.at(static_cast<size_t>(movement.number - 1));
    if (held.failure && m_line.clock().now() < held.lateAnswerUntil && explains(*held.failure))
        return &*held.failure;
    return nullptr;
}

void Device::report(Movement movement)
{
    ChannelState &held = channel(movement.number);
    if (held.believed && held.value == movement.to)
        return;

    movement.from = held.value;
    if (const Command *command = commandBehind(movement)) {
        movement.cause = Movement::Cause::Command;
        movement.by = command->by;
        movement.operation = command->operation;
    } else if (held.missed) {
        movement.cause = Movement::Cause::WhileOffline;
    }
    const bool hasMoved =
        held.value ? held.value != movement.to : movement.cause == Movement::Cause::Command;
    if (hasMoved && held.failure) {
        held.failure.reset();
        m_lastFailure.clear();
    }
    held.value = movement.to;
    held.believed = true;
    held.missed = false;
    emit changed();
    if (hasMoved)
        emit moved(movement);
}

void Device::read(Depth depth, const Done &done)
{
    readAll(depth, depth == Depth::Everything ? Priority::Read : Priority::Check,
            [this, depth, done](const Outcome &outcome) {
                if (depth == Depth::Everything)
                    m_poller.noteFullRead(outcome);
                if (done)
                    done(outcome);
            });
}

void Device::ping(const Done &done)
{
    query(std::make_unique<ProbeJob>(*this), Priority::Check, done);
}

void Device::readAll(Depth depth, Priority priority, const Done &done, Occasion occasion)
{
    std::vector<std::unique_ptr<DeviceJob>> jobs = readJobs(depth, occasion);
    const Done each = whenAll(static_cast<qsizetype>(jobs.size()), done);
    for (auto &job : jobs)
        query(std::move(job), priority, each);
}

} // namespace rackpanel
