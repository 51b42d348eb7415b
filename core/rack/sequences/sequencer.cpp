#include "core/rack/sequences/sequencer.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/base/while_alive.h"
#include "core/device/relay_card.h"
#include "core/model/targets.h"
#include "core/rack/rack.h"

namespace rackpanel {

namespace {

/// The changes that switch a relay off before any other change touches that relay.
QList<Change> leadingOffs(const QList<Change> &changes)
{
    QSet<ChannelId> seen;
    QList<Change> offs;
    for (const Change &change : changes) {
        if (change.isSetting() || seen.contains(change.channelId()))
            continue;
        seen << change.channelId();
        if (change.isRelayOff())
            offs << change;
    }
    return offs;
}

} // namespace

RunningSequence Sequencer::Run::where() const
{
    return {report.operation,
            sequence.name,
            step + 1,
            static_cast<int>(sequence.steps.size()),
            sequence.steps[step].text,
            waitEnds,
            sequence.group};
}

bool Sequencer::start(quint64 operation, const Request &request, const Finished &finished)
{
    const Sequence sequence = request.sequence.value_or(Sequence());
    Report report{.operation = operation, .request = request};
    if (std::ranges::any_of(running(), [&sequence](const RunningSequence &each) {
            return sameName(each.name, sequence.name);
        }))
        report.cutShort = tr("\"%1\" is running already.").arg(sequence.name);
    else if (const QString reason = m_rack.timeliness().staleReason(request.origin);
             !reason.isEmpty())
        report.cutShort = report.cause = reason;
    else if (m_rack.isClosing())
        report.cutShort = report.cause = tr("The program that holds the rack is closing.");
    else if (sequence.steps.isEmpty())
        report.cutShort = report.cause = tr("\"%1\" has no steps.").arg(sequence.name);
    if (!report.cutShort.isEmpty()) {
        finished(report);
        return false;
    }
    giveWay(precedenceOf(request, operation), request, leadingOffs(sequence.changesFrom(0)));
    Run &run = m_runs[operation] = {sequence, report, finished};
    for (int step = 0; step < sequence.steps.size(); ++step) {
        for (const QString &id : devicesOf(sequence.steps[step].named()))
            run.needs[id] = {m_rack.device(id), step};
        if (const QString &id = sequence.steps[step].awaited; !id.isEmpty())
            run.needs[id] = {m_rack.device(id), step};
    }
    run.roundBegan = m_clock.now();
    run.timer = m_clock.createTimer([this, operation] { advance(operation); });
    run.timer->start({});
    m_rack.activity().add(
        {.text = tr("\"%1\" has started").arg(sequence.name), .by = request.by()});
    emit began(operation, request);
    emit changed();
    return true;
}

QList<RunningSequence> Sequencer::running() const
{
    QList<RunningSequence> list;
    for (const auto &[operation, run] : m_runs) {
        if (run.reason.isEmpty())
            list << run.where();
    }
    return list;
}

bool Sequencer::hasWorkToFinish() const
{
    return std::ranges::any_of(m_runs,
                               [](const auto &run) { return !run.second.sequence.repeats; });
}

bool Sequencer::isRepeatingStep(quint64 operation) const
{
    return operation != 0 && std::ranges::any_of(m_runs, [operation](const auto &each) {
               return each.second.stepOperation == operation && each.second.sequence.repeats;
           });
}

Sequencer::Run *Sequencer::find(quint64 operation)
{
    const auto place = m_runs.find(operation);
    return place != m_runs.end() && place->second.reason.isEmpty() ? &place->second : nullptr;
}

void Sequencer::advance(quint64 operation)
{
    Run &run = m_runs.at(operation);
    const Request &request = run.report.request;
    if (const QString reason = m_rack.timeliness().staleReason(request.origin); !reason.isEmpty()) {
        end(operation, reason, false);
        return;
    }
    if (run.awaiting && !finishAwait(run))
        return;
    run.waitEnds.reset();
    if (m_rack.isStarting()) {
        run.timer->start(20ms);
        return;
    }
    if (run.next == run.sequence.steps.size()) {
        if (!run.sequence.repeats) {
            conclude(operation);
            return;
        }
        // A failed step may have skipped the round's waits.
        if (const Duration rest = run.roundBegan + Sequence::shortestRound - m_clock.now();
            rest > 0ms) {
            run.timer->start(rest);
            return;
        }
        run.roundBegan = m_clock.now();
        run.report.items.clear();
        run.poweredOn.clear();
        run.next = 0;
    }
    run.step = run.next;
    for (const auto &[id, need] : std::as_const(run.needs).asKeyValueRange()) {
        if (need.lastStep >= run.step && (!need.unit || need.unit != m_rack.device(id))) {
            end(operation, tr("%1 has been removed or set up anew.").arg(id), false);
            return;
        }
    }
    QStringList cards = textsOf(run.poweredOn, &ChannelId::first);
    cards.removeDuplicates();
    const bool needsPower =
        !run.poweredOn.isEmpty()
        && std::ranges::any_of(run.sequence.steps[run.step].changes, &Change::mayPowerOn);
    if (needsPower && !std::exchange(run.hasCheckedPower, true))
        m_rack.read(cards, ReadDepth::State, whileAlive(this, [this, operation](const Outcome &) {
                        if (const Run *waiting = find(operation))
                            waiting->timer->start({});
                    }));
    else if (const QString trouble = needsPower ? powerTrouble(run) : QString(); !trouble.isEmpty())
        end(operation, trouble, false);
    else
        beginStep(run);
}

QString Sequencer::powerTrouble(const Run &run) const
{
    QList<ChannelId> relays = run.poweredOn.values();
    std::ranges::sort(relays);
    for (const auto &[id, relay] : std::as_const(relays)) {
        const auto *card = qobject_cast<const RelayCard *>(m_rack.device(id));
        if (!card)
            continue;
        const QString title = m_rack.config().device(id)->title();
        const QString name = namesText({{id, relay}}, m_rack.config());
        if (!card->isOnline())
            return tr("%1 may no longer be on, since %2 does not answer.").arg(name, title);
        if ((card->lostRelays() | card->lostTimers()).contains(relay))
            return tr("%1 has gone off again. %2 may have lost power.").arg(name, title);
    }
    return {};
}

void Sequencer::beginStep(Run &run)
{
    // Copies, since a slot may end the run.
    const quint64 operation = run.report.operation;
    const Request request = run.report.request;
    Sequence::Step step = run.sequence.steps[run.step];
    // A level that has been removed or set free since the start no longer moves.
    step.leaveOut([this, named = step.named(),
                   hasFollowers = step.followed > 0](const Change &change) {
        const DeviceConfig *device = m_rack.config().device(change.device);
        return hasFollowers && (!device || device->follows.isEmpty()) && !named.contains(change);
    });
    run.hasCheckedPower = false;
    ++run.next;
    if (!step.awaited.isEmpty()) {
        run.waitEnds = m_clock.now() + step.within;
        run.awaiting =
            std::make_unique<RollCall>(m_clock, [timer = run.timer.get()] { timer->start({}); });
        run.timer->start({});
    } else if (step.changes.isEmpty()) {
        run.waitEnds = m_clock.now() + step.wait;
        run.timer->start(step.wait);
    }
    emit stepBegan(run.where());
    emit changed();
    if (step.changes.isEmpty() || !find(operation))
        return;
    run.hasOpenStep = true;
    run.stepOperation =
        m_rack.submit({.changes = step.changes,
                       .kind = Request::Kind::Bulk,
                       .origin = request.origin,
                       .via = request.via,
                       .stepOf = operation,
                       .skipsFollowers = true},
                      this, std::bind_front(&Sequencer::onStepFinished, this, operation));
    // A frame that went out meanwhile may have made the run give way.
    if (!run.reason.isEmpty())
        m_rack.withdraw(run.stepOperation);
}

bool Sequencer::finishAwait(Run &run)
{
    const Sequence::Step &step = run.sequence.steps[run.step];
    const DeviceConfig *device = m_rack.config().device(step.awaited);
    bool isAnyMissing = false;
    for (const QString &id : device ? QStringList{device->id} + device->followers : QStringList())
        isAnyMissing |= run.awaiting->ask(*m_rack.device(id)) != RollCall::Answer::Present;
    if (const Duration left = run.waitEnds.value_or(Duration()) - m_clock.now();
        isAnyMissing && left > 0ms) {
        run.timer->start(std::min<Duration>(left, 50ms));
        return false;
    }
    // A follower that is still missing ends nothing, as in any other step.
    const Result<> answered =
        std::exchange(run.awaiting, nullptr)->resultOf(m_rack.device(step.awaited));
    if (answered)
        return true;
    const QString reason = tr("%1 did not answer within %2. %3")
                               .arg(device ? device->title() : step.awaited,
                                    formatFineTime(step.within), answered.error().text)
                               .trimmed();
    if (step.fallback)
        goOn(run, *step.fallback, {.cutShort = reason, .cause = reason},
             tr("An optional step was left out. %1"));
    else
        end(run.report.operation, reason, false);
    return false;
}

void Sequencer::onStepFinished(quint64 operation, const Report &report)
{
    Run &run = m_runs.at(operation);
    run.hasOpenStep = false;
    run.stepOperation = 0;
    const Sequence::Step &step = run.sequence.steps[run.step];
    Report all = report;
    all.items.removeIf([&run](const Report::Item &item) {
        return !item.outcome.confirmed() && run.yielded.contains(item.change.channelId());
    });
    run.report.items += all.items;
    Report named = all;
    named.items.removeIf([own = step.named()](const Report::Item &item) {
        return item.change.as<Route>() && !own.contains(item.change);
    });
    for (const auto &[change, outcome] : std::as_const(named.items)) {
        if (change.isRelayOff())
            run.poweredOn.remove(change.channelId());
        else if (change.mayPowerOn() && outcome.confirmed() && !step.fallback)
            run.poweredOn << change.channelId();
    }
    if (!run.reason.isEmpty())
        conclude(operation);
    else if (named.isComplete())
        goOn(run, run.next, all, tr("The sequence goes on. %1"));
    else if (step.fallback)
        goOn(run, *step.fallback, all, tr("An optional step was left out. %1"));
    else
        end(operation,
            named.count(Outcome::Kind::Locked) > 0 ? tr("That step met a lock.")
                                                   : tr("That step failed."),
            false, named.trouble(m_rack.config()));
}

void Sequencer::goOn(Run &run, int next, const Report &failed, const QString &text)
{
    run.next = next;
    run.timer->start({});
    const QString cause = failed.trouble(m_rack.config());
    if (cause.isEmpty() || run.told.contains(cause))
        return;
    run.told << cause;
    if (!run.sequence.repeats && run.report.cause.isEmpty())
        run.report.cause = cause;
    const Request request = run.report.request;
    for (const QString &remark : failed.remarks(m_rack.config()))
        m_rack.activity().addFailure(text.arg(remark), request.by());
    if (request.repeats())
        emit wentOnAfter(cause, request);
}

void Sequencer::stop(quint64 operation, const Requester &by)
{
    end(operation, tr("It was stopped by %1.").arg(by.toText()), true);
}

Result<QList<RunningSequence>> Sequencer::stopNamed(const std::optional<QString> &name,
                                                    const PresetIndex &presets, const Requester &by)
{
    QList<RunningSequence> chosen = running();
    chosen.removeIf(
        [&name](const RunningSequence &each) { return name && !sameName(each.name, *name); });
    if (chosen.isEmpty() && name && !presets.contains(*name))
        return presets.find(*name).error();
    for (const RunningSequence &each : std::as_const(chosen))
        stop(each.operation, by);
    return chosen;
}

void Sequencer::abandon(quint64 operation)
{
    if (const Run *run = find(operation))
        end(operation, tr("Its caller has gone."),
            run->sequence.repeats && !leavesRelayOn(*run, {}));
}

void Sequencer::endAll(const QString &reason)
{
    for (const RunningSequence &each : running())
        end(each.operation, reason, false);
}

bool Sequencer::hasYielded(quint64 operation, const ChannelId &output) const
{
    return m_runs.contains(operation) && m_runs.at(operation).yielded.contains(output);
}

QList<Change> Sequencer::changesAhead(quint64 operation) const
{
    if (!m_runs.contains(operation) || !m_runs.at(operation).reason.isEmpty())
        return {};
    const Run &run = m_runs.at(operation);
    return run.sequence.changesFrom(run.sequence.repeats ? 0
                                    : run.hasOpenStep    ? run.step
                                                         : run.next);
}

void Sequencer::giveWay(const Precedence &precedence, const Request &request,
                        const QList<Change> &changes)
{
    if (m_runs.empty() || changes.isEmpty())
        return;
    const Targets wanted(changes, m_rack.config());
    for (const RunningSequence &each : running()) {
        Run *run = find(each.operation);
        if (!run || precedenceOf(run->report.request, each.operation) >= precedence)
            continue;
        const QList<Change> ahead = changesAhead(each.operation);
        QSet<ChannelId> contested;
        bool mustEnd = false;
        for (const Change &change : ahead) {
            if (wanted.contradicts(change, m_rack.config())) {
                contested << change.channelId();
                mustEnd |= run->sequence.repeats || !change.as<Route>();
            }
        }
        const auto isContested = [&contested](const Change &change) {
            return contested.contains(change.channelId());
        };
        if (contested.isEmpty())
            continue;
        if (mustEnd || std::ranges::all_of(ahead, isContested)) {
            end(each.operation, tr("It gave way to %1.").arg(request.by().toText()),
                isExpectedEnd(*run, request));
            continue;
        }
        run->yielded += contested;
        for (Sequence::Step &step : run->sequence.steps)
            step.leaveOut(isContested);
        m_rack.activity().add(
            {.text = tr("\"%1\" goes on, and leaves %2 as just routed")
                         .arg(each.name, namesText(contested.values(), m_rack.config())),
             .by = request.by()});
    }
}

bool Sequencer::isExpectedEnd(const Run &run, const Request &cause) const
{
    const auto sequence = m_runs.find(cause.stepOf);
    const Request &whole = sequence == m_runs.end() ? cause : sequence->second.report.request;
    return (whole.origin.isPerson() || run.sequence.repeats)
           && !leavesRelayOn(run, whole.allChanges());
}

bool Sequencer::leavesRelayOn(const Run &run, const QList<Change> &takenOver) const
{
    const Targets taken(takenOver, m_rack.config());
    return std::ranges::any_of(changesAhead(run.report.operation), [&](const Change &change) {
        const auto *card = qobject_cast<const RelayCard *>(m_rack.device(change.device));
        if (!change.isRelayOff() || taken.sets(change.channelId()) || !card)
            return false;
        const Reading reading = card->reading(change.number);
        return reading.confirmed != 0 || reading.pending == 1;
    });
}

void Sequencer::end(quint64 operation, const QString &reason, bool wasAsked, const QString &cause)
{
    Run *run = find(operation);
    if (!run)
        return;
    run->reason = reason;
    run->report.wasStopped = wasAsked;
    if (!wasAsked)
        run->report.cause =
            (run->report.cause + ' ' + (cause.isEmpty() ? reason : cause)).trimmed();
    run->timer->stop();
    run->awaiting.reset();
    const RunningSequence where = run->where();
    // Being stopped is the normal end of a repeating sequence.
    if (wasAsked && run->sequence.repeats)
        m_rack.activity().add({.text = tr("\"%1\" has ended. %2").arg(where.name, reason)});
    else
        run->report.cutShort =
            tr("\"%1\" ended at step %2 of %3 (%4). %5")
                .arg(where.name, num(where.step), num(where.steps), where.text, reason);
    if (run->hasOpenStep) {
        m_rack.withdraw(run->stepOperation);
        emit changed();
    } else {
        conclude(operation);
    }
}

void Sequencer::conclude(quint64 operation)
{
    Run run = std::move(m_runs.extract(operation).mapped());
    // Delete the timer later, since this may be running inside its callback.
    QMetaObject::invokeMethod(
        this, [timer = std::shared_ptr(std::move(run.timer))] {}, Qt::QueuedConnection);
    QStringList undone;
    for (const Sequence::Step &step : run.sequence.steps.mid(run.next)) {
        if (run.sequence.repeats || step.changes.isEmpty())
            continue;
        undone << step.text;
        for (const Change &change : step.changes)
            run.report.items.append({change, {Outcome::Kind::Aborted}});
    }
    constexpr qsizetype listed = 8;
    if (undone.size() > listed)
        undone = undone.first(listed) << tr("%1 more steps").arg(undone.size() - listed);
    if (!undone.isEmpty())
        run.report.cutShort += '\n' + tr("Left undone: %1.").arg(undone.join("; "));
    emit changed();
    run.finished(run.report);
}

} // namespace rackpanel
