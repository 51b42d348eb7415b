#include "core/rack/sequencer.h"

#include "core/rack/rack.h"
#include "core/text.h"

namespace rackpanel {

QSet<std::pair<QString, int>> channelsSetBy(const QList<Change> &changes, const RackConfig &rack)
{
    QSet<std::pair<QString, int>> taken;
    for (const Change &change : changes) {
        for (const int number :
             change.as<FactoryReset>() ? k8090::allRelays.numbers() : QList{change.number}) {
            if (!change.isSetting())
                taken.insert({change.device, number});
        }
        // To switch one member on is to switch the others off.
        const DeviceConfig *card = change.mayPowerOn() ? rack.device(change.device) : nullptr;
        const Interlock *group = card ? card->interlockOf(change.number) : nullptr;
        for (const int other : group ? group->relays.numbers() : QList<int>())
            taken.insert({change.device, other});
    }
    return taken;
}

RunningSequence Sequencer::Run::where() const
{
    return {
        report.operation,          sequence.name, step + 1, static_cast<int>(sequence.steps.size()),
        sequence.steps[step].text, waitEnds};
}

void Sequencer::start(quint64 operation, const Request &request, const Finished &finished)
{
    const Sequence sequence = request.sequence.value_or(Sequence());
    Report report{.operation = operation, .request = request};
    if (std::ranges::any_of(running(), [&sequence](const RunningSequence &each) {
            return sameName(each.name, sequence.name);
        }))
        report.cutShort = tr("\"%1\" is running already.").arg(sequence.name);
    else if (m_rack.stalls().spoils(request.askedAt.value_or(Duration::max())))
        report.cutShort = m_rack.stalls().excuse();
    else if (m_rack.isClosing())
        report.cutShort = tr("The program that holds the rack is closing.");
    else if (sequence.steps.isEmpty())
        report.cutShort = tr("\"%1\" has no steps.").arg(sequence.name);
    if (!report.cutShort.isEmpty()) {
        finished(report);
        return;
    }
    giveWay(request, sequence.changesFrom(0));
    Run &run = m_runs[operation] = {sequence, report, finished};
    for (int step = 0; step < sequence.steps.size(); ++step) {
        for (const QString &id : devicesOf(sequence.steps[step].changes)) {
            const DeviceConfig *device = m_rack.config().device(id);
            run.needs[id] = {m_rack.device(id), device ? device->follows : QString(), step};
        }
    }
    run.roundBegan = m_clock.now();
    run.timer = m_clock.createTimer([this, operation] { advance(operation); });
    run.timer->start({});
    m_rack.activity().add({.text = tr("\"%1\" has started").arg(sequence.name), .by = request.by});
    emit changed();
}

std::optional<Report> Sequencer::launch(const Request &request)
{
    std::optional<Report> refusal;
    // Only a refusal comes while this lives.
    QObject context;
    m_rack.submit(request, &context, [&refusal](const Report &report) { refusal = report; });
    return refusal;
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

bool Sequencer::isRoutine(quint64 operation) const
{
    return operation != 0 && std::ranges::any_of(m_runs, [operation](const auto &each) {
               return each.second.open == operation && each.second.sequence.repeats;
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
    run.waitEnds.reset();
    if (m_rack.stalls().spoils(request.askedAt.value_or(Duration::max()))) {
        end(operation, m_rack.stalls().excuse(), false);
        return;
    }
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
        run.next = 0;
    }
    run.step = run.next;
    const Sequence::Step step = run.sequence.steps[run.step];
    for (const auto &[id, need] : std::as_const(run.needs).asKeyValueRange()) {
        if (need.lastStep >= run.step
            && (!need.unit || need.unit != m_rack.device(id)
                || need.leader != m_rack.config().device(id)->follows)) {
            end(operation, tr("%1 has been removed or set up anew.").arg(id), false);
            return;
        }
    }
    ++run.next;
    if (step.changes.isEmpty()) {
        run.waitEnds = m_clock.now() + step.wait;
        run.timer->start(step.wait);
    }
    emit stepBegan(run.where());
    emit changed();
    if (step.changes.isEmpty() || !find(operation))
        return;
    // Known beforehand, since the step can end, and the run with it, before submit() returns.
    run.open = m_rack.nextOperation();
    m_rack.submit({.changes = step.changes,
                   .kind = Request::Kind::Bulk,
                   .by = request.by,
                   .replaceable = false,
                   .askedAt = request.askedAt,
                   .stepOf = operation},
                  this, std::bind_front(&Sequencer::onStepFinished, this, operation));
}

void Sequencer::onStepFinished(quint64 operation, const Report &report)
{
    Run &run = m_runs.at(operation);
    run.open = 0;
    run.report.items += report.items;
    const std::optional<int> fallback = run.sequence.steps[run.step].fallback;
    if (!run.reason.isEmpty()) {
        conclude(operation);
    } else if (report.isComplete()) {
        run.timer->start({});
    } else if (fallback) {
        for (const QString &remark : report.remarks(m_rack.config())) {
            if (run.told.contains(remark))
                continue;
            run.told << remark;
            m_rack.activity().add({.kind = Activity::Kind::Failure,
                                   .text = tr("An optional step was left out. %1").arg(remark),
                                   .by = report.request.by});
        }
        run.next = *fallback;
        run.timer->start({});
    } else {
        end(operation,
            report.count(Outcome::Kind::Locked) > 0 ? tr("That step met a lock.")
                                                    : tr("That step failed."),
            false);
    }
}

void Sequencer::stop(quint64 operation, const QString &by)
{
    end(operation, tr("It was stopped by %1.").arg(by), true);
}

Result<QList<RunningSequence>> Sequencer::stopNamed(const std::optional<QString> &name,
                                                    PresetLibrary &presets, const QString &by)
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

void Sequencer::endAll(const QString &reason)
{
    for (const RunningSequence &each : running())
        end(each.operation, reason, false);
}

void Sequencer::giveWay(const Request &request, const QList<Change> &changes)
{
    if (m_runs.empty())
        return;
    const QSet<std::pair<QString, int>> taken = channelsSetBy(changes, m_rack.config());
    for (const RunningSequence &each : running()) {
        const Run *run = find(each.operation);
        // A step is as old as its sequence.
        if (!run || (request.stepOf != 0 && each.operation >= request.stepOf))
            continue;
        const QList<Change> ahead = run->sequence.changesFrom(run->sequence.repeats ? 0
                                                              : run->open != 0      ? run->step
                                                                                    : run->next);
        if (std::ranges::any_of(ahead, [&taken](const Change &change) {
                return !change.isSetting() && taken.contains({change.device, change.number});
            }))
            end(each.operation, tr("It gave way to %1.").arg(request.by), true);
    }
}

void Sequencer::end(quint64 operation, const QString &reason, bool wasAsked)
{
    Run *run = find(operation);
    if (!run)
        return;
    run->reason = reason;
    run->report.wasStopped = wasAsked;
    run->timer->stop();
    const RunningSequence where = run->where();
    // That is the only way for one that repeats to end well.
    if (wasAsked && run->sequence.repeats)
        m_rack.activity().add({.text = tr("\"%1\" has ended. %2").arg(where.name, reason)});
    else
        run->report.cutShort =
            tr("\"%1\" ended at step %2 of %3 (%4). %5")
                .arg(where.name, num(where.step), num(where.steps), where.text, reason);
    if (run->open == 0) {
        conclude(operation);
    } else {
        m_rack.withdraw(run->open);
        emit changed();
    }
}

void Sequencer::conclude(quint64 operation)
{
    Run run = std::move(m_runs.extract(operation).mapped());
    // This may be inside the timer's own call.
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
