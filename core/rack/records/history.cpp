#include "core/rack/records/history.h"

namespace rackpanel {
namespace {

QString titleOf(const QList<Change> &changes, const RackConfig &rack)
{
    const DeviceConfig *device = rack.device(changes.first().device);
    if (!device)
        return {};
    if (changes.first().isSetting())
        return History::tr("Settings of %1").arg(device->title());
    const QString value = valueText(changes.first().action, *device);
    if (changes.size() == 1)
        return namesText({changes.first().channelId()}, rack) + ": " + value;
    if (device->model->isSwitcher())
        return History::tr("%1 routes").arg(changes.size());
    return History::tr("%1 relays: %2").arg(num(changes.size()), value);
}

} // namespace

History::History(Rack &rack)
    : m_rack(rack), m_patience(rack.clock().createTimer([this] { giveUpWaiting(); }))
{
    connect(&rack, &Rack::started, this, &History::onStarted);
    connect(&rack, &Rack::finished, this, &History::onFinished);
    connect(&rack, &Rack::pulsing, this, &History::onPulsing);
    connect(&rack, &Rack::moved, this, &History::onMoved);
}

void History::onMoved(const QString &id, const Movement &movement)
{
    const Move move{id, movement, m_rack.device(id), m_sequenceOf.contains(movement.operation)};
    if (const auto step = m_open.find(movement.operation); step != m_open.end())
        step->moves << move;
    const auto step = m_sequences.find(m_sequenceOf.value(movement.operation));
    if (step == m_sequences.end())
        return;
    const auto earlier = std::ranges::find_if(step->moves, [&move](const Move &each) {
        return each.unit == move.unit && each.movement.number == move.movement.number;
    });
    if (earlier == step->moves.end())
        step->moves << move;
    else
        earlier->movement.to = movement.to;
}

void History::forget(const QStringList &devices)
{
    const auto forgetIn = [&devices](Step &step) {
        for (Move &move : step.moves) {
            if (devices.contains(move.device))
                move.unit.clear();
        }
    };
    for (QList<Step> *steps : {&m_undo, &m_redo})
        std::ranges::for_each(*steps, forgetIn);
    for (QHash<quint64, Step> *steps : {&m_open, &m_sequences})
        std::ranges::for_each(*steps, forgetIn);
    if (m_pending)
        forgetIn(m_pending->step);
}

UndoStep History::next(Direction direction) const
{
    const QList<Step> &steps = direction == Direction::Undo ? m_undo : m_redo;
    return steps.isEmpty() ? UndoStep() : UndoStep{steps.last().title, steps.last().order};
}

void History::onStarted(quint64 operation, const Request &request)
{
    m_latestOperation = operation;
    // What an interlock or a limit does is not for anyone to take back.
    if (request.repeats() || request.isTrial || request.origin.kind == Origin::Kind::Automation)
        return;
    if (request.stepOf != 0)
        m_sequenceOf[operation] = request.stepOf;
    else if (request.sequence)
        m_sequences[operation] = {request.title};
    else
        m_open[operation] = {.title = request.title.isEmpty() && !request.changes.isEmpty()
                                          ? titleOf(request.changes, m_rack.config())
                                          : request.title,
                             .order = operation};
}

void History::onFinished(const Report &report)
{
    m_sequenceOf.remove(report.operation);
    QHash<quint64, Step> &steps = report.request.sequence ? m_sequences : m_open;
    if (!steps.contains(report.operation))
        return;
    Step step = steps.take(report.operation);
    if (m_pending && m_pending->operation == report.operation) {
        finishUndo(report, step);
        return;
    }
    // Such a command is a step too, or else undo would take back an earlier one in its place.
    if (step.moves.isEmpty() && std::ranges::any_of(report.items, [](const Report::Item &item) {
            return item.outcome.confirmed()
                   && (item.change.isSetting() || item.change.as<StartTimer>());
        }))
        step.remark = tr("Undo takes back neither a card's settings nor a running timer.");
    // A sequence is ordered by its end, since it may have made its last route just now.
    if (report.request.sequence)
        step.order = m_latestOperation;
    record(std::move(step));
}

void History::onPulsing(quint64 operation)
{
    // The end of a pulse is nothing to undo, so there is no need to wait for it.
    if (m_open.contains(operation) && !(m_pending && m_pending->operation == operation))
        record(m_open.take(operation));
}

void History::record(Step step)
{
    if (!step.moves.isEmpty() || !step.remark.isEmpty()) {
        push(Direction::Undo, std::move(step));
        if (m_undo.size() > depth)
            m_undo.removeFirst();
        m_redo.clear();
        emit changed();
    }
    // Queued, since this is inside a line's callback.
    if (m_pending && !m_pending->underWay)
        QMetaObject::invokeMethod(this, &History::beginUndo, Qt::QueuedConnection);
}

void History::push(Direction direction, Step step)
{
    step.serial = ++m_lastSerial;
    QList<Step> &steps = stack(direction);
    const auto place = direction == Direction::Undo
                           ? std::ranges::upper_bound(steps, step.order, {}, &Step::order)
                           : steps.end();
    steps.insert(place, std::move(step));
}

void History::undoOrRedo(UndoRequest undo, QObject *context, const Done &done)
{
    if (m_pending) {
        done({.refusal = tr("Another step is being undone or redone.")});
        return;
    }
    m_rack.timeliness().stamp(undo.origin);
    // The undo is ordered among other requests only once the devices have been read.
    undo.origin.queuedAt.reset();
    m_pending = {undo, context, done};
    m_pending->after = m_latestOperation;
    m_patience->start(StallWatch::limit);
    beginUndo();
}

bool History::isLastStepOpen() const
{
    const quint64 newest = m_undo.isEmpty() ? 0 : m_undo.last().order;
    return std::ranges::any_of(m_open, [&](const Step &open) {
        return open.order > newest && open.order <= m_pending->after;
    });
}

void History::giveUpWaiting()
{
    if (!m_pending || m_pending->underWay)
        return;
    m_pending->result.refusal = tr("The last command is still under way, so nothing was done.");
    end();
}

void History::beginUndo()
{
    if (!m_pending || m_pending->underWay || isLastStepOpen())
        return;
    const UndoRequest &undo = m_pending->undo;
    UndoResult &result = m_pending->result;
    QList<Step> &steps = stack(undo.direction);
    if (steps.isEmpty())
        result.refusal = undo.direction == Direction::Undo ? tr("There is nothing to undo.")
                                                           : tr("There is nothing to redo.");
    else if ((undo.step != 0 && undo.step != steps.last().serial)
             || steps.last().order > m_pending->after)
        result.refusal =
            tr("Someone has changed the rack since you were asked, so nothing was done.");
    QStringList devices;
    for (const Move &move : result.refusal.isEmpty() ? steps.last().moves : QList<Move>()) {
        devices << move.device;
        result.step = steps.last().serial;
        if (const Result<Change> change = reverse(move);
            change && undo.lacksConsent(*change) && undo.relays != UndoRequest::Relays::Leave
            && move.unit->reading(change->number).confirmed != move.movement.from)
            result.wouldSwitch << toText(*change, m_rack.config());
    }
    if (!result.refusal.isEmpty() || !result.wouldSwitch.isEmpty()) {
        end();
        return;
    }
    m_pending->underWay = true;
    m_pending->step = steps.takeLast();
    devices.removeDuplicates();
    m_rack.read(devices, Device::Depth::State, this, [this] { submitReversal(); });
}

void History::end()
{
    const PendingUndo pending = *std::exchange(m_pending, std::nullopt);
    if (pending.underWay)
        emit changed();
    if (pending.context)
        pending.done(pending.result);
}

Result<Change> History::reverse(const Move &move) const
{
    const Movement &movement = move.movement;
    const DeviceConfig *config = m_rack.config().device(move.device);
    if (!move.unit || move.unit != m_rack.device(move.device))
        return Error{
            tr("%1 was left alone: it has been removed, rewired or set up anew.").arg(move.device)};
    const QString subject =
        config->title() + ", " + config->mention(config->channelKind(), movement.number);
    if (!movement.from)
        return Error{tr("%1 was left alone: its earlier state is not known.").arg(subject)};
    // Undo would switch them at once, out of order.
    if (move.isOfSequence && !config->model->isSwitcher())
        return Error{tr("%1 was left alone: a sequence switched it.").arg(subject)};
    if (movement.wasTimed)
        return Error{tr("%1 was left alone: a timer is never repeated.").arg(subject)};
    if (config->model->isSwitcher() && movement.from == offInput && !config->model->hasOff())
        return Error{tr("%1 was left alone: it cannot be disconnected.").arg(subject)};
    return Change{move.device, movement.number,
                  config->model->isSwitcher() ? Action(Route{*movement.from})
                                              : Action(SwitchRelay{*movement.from == 1})};
}

void History::submitReversal()
{
    const PendingUndo &pending = *m_pending;
    const UndoRequest &undo = pending.undo;
    if (!pending.context) {
        push(undo.direction, pending.step);
        end();
        return;
    }
    const bool undoing = undo.direction == Direction::Undo;
    Request request{.kind = Request::Kind::Bulk,
                    .origin = undo.origin,
                    .via = undoing ? tr("undo") : tr("redo"),
                    .title = undoing ? tr("Undo") : tr("Redo"),
                    .skipsFollowers = true};
    QStringList notes = pending.step.remark.split('\n', Qt::SkipEmptyParts);
    QList<Move> unreachable;
    for (const Move &move : pending.step.moves) {
        const Result<Change> change = reverse(move);
        if (!change) {
            notes << change.error().text;
            continue;
        }
        const DeviceConfig &config = *m_rack.config().device(move.device);
        const QString subject = config.title() + ", " + subjectText(*change, config);
        const Reading now = m_rack.device(move.device)->reading(change->number);
        if (!now.confirmed) {
            notes << tr("%1 was left alone: the device does not answer.").arg(subject);
            unreachable << move;
        } else if (now.confirmed != move.movement.to || now.pending) {
            notes << tr("%1 was left alone: it has been moved since.").arg(subject);
        } else if (undo.lacksConsent(*change)) {
            notes << tr("%1 was left as it is.").arg(subject);
        } else {
            request.changes << *change;
        }
    }
    notes.removeDuplicates();
    if (!unreachable.isEmpty())
        push(undo.direction,
             {.title = pending.step.title, .moves = unreachable, .order = pending.step.order});
    for (const QString &note : std::as_const(notes))
        m_rack.activity().add({.text = note, .by = request.by()});
    m_pending->result.leftAlone = notes;
    if (request.changes.isEmpty())
        end();
    else
        m_pending->operation = m_rack.submit(request);
}

void History::finishUndo(const Report &report, const Step &made)
{
    const PendingUndo &pending = *m_pending;
    const Direction direction = pending.undo.direction;
    Step failed{.title = pending.step.title, .order = pending.step.order};
    for (const Change &change : report.failed()) {
        std::ranges::copy_if(
            pending.step.moves, std::back_inserter(failed.moves), [&change](const Move &move) {
                return move.device == change.device && move.movement.number == change.number;
            });
    }
    if (!failed.moves.isEmpty())
        push(direction, failed);
    if (!made.moves.isEmpty())
        push(direction == Direction::Undo ? Direction::Redo : Direction::Undo,
             {.title = pending.step.title, .moves = made.moves, .order = made.order});
    m_pending->result.report = report;
    end();
}

} // namespace rackpanel
