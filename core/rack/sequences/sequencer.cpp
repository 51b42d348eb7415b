#include "core/rack/sequences/sequencer.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/device/relay_card.h"
#include "core/model/targets.h"
#include "core/rack/rack.h"
#include "core/rack/sequences/power_check.h"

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
        report.cutShort = reason;
    else if (m_rack.isClosing())
        report.cutShort = tr("The program that holds the rack is closing.");
    else if (sequence.steps.isEmpty())
        report.cutShort = tr("\"%1\" has no steps.").arg(sequence.name);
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
        m_rack.read(cards, ReadDepth::State, [self = QPointer(this), operation](const Outcome &) {
            if (const Run *waiting = self ? self->find(operation) : nullptr)
                waiting->timer->start({});
        });
    else if (const QString trouble = needsPower ? powerTrouble(run.poweredOn, m_rack) : QString();
             !trouble.isEmpty())
        end(operation, trouble, false);
    else
        beginStep(run);
}

void Sequencer::beginStep(Run &run)
{
    // Copies, since a slot may end the run.
    const quint64 operation = run.report.operation;
    const Request request = run.report.request;
    const Sequence::Step step = run.sequence.steps[run.step];
    run.hasCheckedPower = false;
    ++run.next;
    if (!step.awaited.isEmpty()) {
        run.waitEnds = m_clock.now() + step.within;
        run.awaiting =
            std::make_unique<DeviceWait>(*m_rack.device(step.awaited), m_clock, step.within,
                                         [timer = run.timer.get()] { timer->start({}); });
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
        m_rack.submit({.changes = step.named(),
                       .kind = Request::Kind::Bulk,
                       .origin = request.origin,
                       .via = request.via,
                       .stepOf = operation},
                      this, std::bind_front(&Sequencer::onStepFinished, this, operation));
    // A frame that went out meanwhile may have made the run give way.
    if (!run.reason.isEmpty())
        m_rack.withdraw(run.stepOperation);
}

bool Sequencer::finishAwait(Run &run)
{
    const Result<> answered = std::exchange(run.awaiting, nullptr)->result();
    if (answered)
        return true;
    const Sequence::Step &step = run.sequence.steps[run.step];
    const DeviceConfig *device = m_rack.config().device(step.awaited);
    const QString reason = tr("%1 did not answer within %2. %3")
                               .arg(device ? device->title() : step.awaited,
                                    formatFineTime(step.within), answered.error().text)
                               .trimmed();
    if (step.fallback) {
        run.next = *step.fallback;
        run.timer->start({});
        tellOnce(run, {.cutShort = reason}, tr("An optional step was left out. %1"));
    } else {
        end(run.report.operation, reason, false);
    }
    return false;
}

void Sequencer::onStepFinished(quint64 operation, const Report &report)
{
    Run &run = m_runs.at(operation);
    run.hasOpenStep = false;
    run.stepOperation = 0;
    run.report.items += report.items;
    const Sequence::Step &step = run.sequence.steps[run.step];
    // Rack::submit() has appended the followers' changes after the step's own.
    const Report named{.items = report.items.mid(0, step.named().size())};
    for (const auto &[change, outcome] : named.items) {
        if (change.isRelayOff())
            run.poweredOn.remove(change.channelId());
        else if (change.mayPowerOn() && outcome.confirmed() && !step.fallback)
            run.poweredOn << change.channelId();
    }
    if (!run.reason.isEmpty()) {
        conclude(operation);
    } else if (named.isComplete()) {
        run.timer->start({});
        if (!report.isComplete())
            tellOnce(run, report, tr("A level did not follow, and the sequence goes on. %1"));
    } else if (step.fallback) {
        run.next = *step.fallback;
        run.timer->start({});
        tellOnce(run, report, tr("An optional step was left out. %1"));
    } else {
        end(operation,
            named.count(Outcome::Kind::Locked) > 0 ? tr("That step met a lock.")
                                                   : tr("That step failed."),
            false);
    }
}

void Sequencer::tellOnce(Run &run, const Report &report, const QString &text)
{
    QStringList remarks = report.remarks(m_rack.config());
    remarks.removeIf([&run](const QString &remark) { return run.told.contains(remark); });
    run.told += remarks;
    const Request request = run.report.request;
    for (const QString &remark : std::as_const(remarks))
        m_rack.activity().addFailure(text.arg(remark), request.by());
    if (!remarks.isEmpty())
        emit wentOnAfter(report, request);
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

QList<Change> Sequencer::changesAhead(quint64 operation)
{
    const Run *run = find(operation);
    if (!run)
        return {};
    if (run->sequence.repeats)
        return run->sequence.changesFrom(0);
    return run->sequence.changesFrom(run->hasOpenStep ? run->step : run->next);
}

void Sequencer::giveWay(const Precedence &precedence, const Request &request,
                        const QList<Change> &changes)
{
    if (m_runs.empty() || changes.isEmpty())
        return;
    const Targets wanted(changes, m_rack.config());
    for (const RunningSequence &each : running()) {
        const Run *run = find(each.operation);
        if (!run || precedenceOf(run->report.request, each.operation) >= precedence)
            continue;
        QList<Change> ahead = changesAhead(each.operation);
        // Other devices cannot conflict, and this must be quick: a frame is about to be written.
        ahead.removeIf([devices = devicesOf(changes)](const Change &change) {
            return !devices.contains(change.device);
        });
        if (wanted.contradict(Targets(ahead, m_rack.config())))
            end(each.operation, tr("It gave way to %1.").arg(request.by().toText()),
                isExpectedEnd(*run, request));
    }
}

bool Sequencer::isExpectedEnd(const Run &run, const Request &cause)
{
    const auto sequence = m_runs.find(cause.stepOf);
    const Request &whole = sequence == m_runs.end() ? cause : sequence->second.report.request;
    return (!whole.origin.isUnattended() || run.sequence.repeats)
           && !leavesRelayOn(run, whole.allChanges());
}

bool Sequencer::leavesRelayOn(const Run &run, const QList<Change> &takenOver)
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

void Sequencer::end(quint64 operation, const QString &reason, bool wasAsked)
{
    Run *run = find(operation);
    if (!run)
        return;
    run->reason = reason;
    run->report.wasStopped = wasAsked;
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
