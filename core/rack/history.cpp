#include "core/rack/history.h"

namespace rackpanel {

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
    const Move move{id, movement, m_rack.device(id)};
    if (const auto step = m_open.find(movement.operation); step != m_open.end())
        step->moves << move;
    // Undo would switch a sequence's relays all at once, and their order is its point.
    const auto step = m_sequences.find(m_sequenceOf.value(movement.operation));
    if (step == m_sequences.end() || !move.unit->model().isSwitcher())
        return;
    const auto earlier = std::ranges::find_if(step->moves, [&move](const Move &each) {
        return each.unit == move.unit && each.movement.number == move.movement.number;
    });
    if (earlier == step->moves.end())
        step->moves << move;
    else
        earlier->movement.to = movement.to;
}

QString History::title(Direction direction) const
{
    const QList<Step> &steps = direction == Direction::Undo ? m_undo : m_redo;
    return steps.isEmpty() ? QString() : steps.last().title;
}

void History::onStarted(quint64 operation, const Request &request)
{
    if (std::exchange(m_submitting, false))
        m_journey->operation = operation;
    // Relays that were switched by hand are switched back by hand.
    const bool isStep =
        !request.title.isEmpty() || std::ranges::all_of(request.changes, &Change::as<Route>);
    if (request.stepOf != 0)
        m_sequenceOf[operation] = request.stepOf;
    else if (request.sequence && !request.sequence->repeats)
        m_sequences[operation] = {request.title};
    else if (isStep && !request.sequence)
        m_open[operation] = {.title = request.title, .order = operation};
}

void History::onFinished(const Report &report)
{
    m_sequenceOf.remove(report.operation);
    QHash<quint64, Step> &steps = report.request.sequence ? m_sequences : m_open;
    if (!steps.contains(report.operation))
        return;
    Step step = steps.take(report.operation);
    if (m_journey && m_journey->operation == report.operation) {
        arrive(report, step);
        return;
    }
    if (step.title.isEmpty() && !report.items.isEmpty())
        step.title = report.items.size() == 1 ? toText(report.items.first().change, m_rack.config())
                                              : tr("%1 routes").arg(report.items.size());
    // A sequence may have made its last route just now.
    if (report.request.sequence)
        step.order = m_rack.nextOperation() - 1;
    record(std::move(step));
}

void History::onPulsing(quint64 operation)
{
    // The end of a pulse is nothing to undo, so there is no need to wait for it.
    if (m_open.contains(operation) && !(m_journey && m_journey->operation == operation))
        record(m_open.take(operation));
}

void History::record(Step step)
{
    if (!step.moves.isEmpty()) {
        push(Direction::Undo, std::move(step));
        if (m_undo.size() > depth)
            m_undo.removeFirst();
        m_redo.clear();
        emit changed();
    }
    // Queued, since this is inside a line's callback.
    if (m_journey && !m_journey->underWay)
        QMetaObject::invokeMethod(this, &History::depart, Qt::QueuedConnection);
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

void History::travel(Trip trip, QObject *context, const Arrived &arrived)
{
    if (m_journey) {
        arrived({.refusal = tr("Another step is being undone or redone.")});
        return;
    }
    if (!trip.askedAt)
        trip.askedAt = m_rack.stalls().arrival();
    m_journey = {trip, context, arrived};
    m_journey->firstLater = m_rack.nextOperation();
    m_patience->start(StallWatch::limit);
    depart();
}

bool History::mustWait() const
{
    const quint64 newest = m_undo.isEmpty() ? 0 : m_undo.last().order;
    return std::ranges::any_of(m_open, [&](const Step &open) {
        return open.order > newest && open.order < m_journey->firstLater;
    });
}

void History::giveUpWaiting()
{
    if (!m_journey || m_journey->underWay)
        return;
    m_journey->result.refusal = tr("The last command is still under way, so nothing was done.");
    end();
}

void History::depart()
{
    if (!m_journey || m_journey->underWay || mustWait())
        return;
    const Trip &trip = m_journey->trip;
    TripResult &result = m_journey->result;
    QList<Step> &steps = stack(trip.direction);
    if (steps.isEmpty())
        result.refusal = trip.direction == Direction::Undo ? tr("There is nothing to undo.")
                                                           : tr("There is nothing to redo.");
    else if ((trip.step != 0 && trip.step != steps.last().serial)
             || steps.last().order >= m_journey->firstLater)
        result.refusal =
            tr("Someone has changed the rack since you were asked, so nothing was done.");
    QStringList devices;
    for (const Move &move : result.refusal.isEmpty() ? steps.last().moves : QList<Move>()) {
        devices << move.device;
        result.step = steps.last().serial;
        if (const Result<Change> change = reverse(move);
            change && change->mayPowerOn() && trip.relays == Trip::Relays::Ask)
            result.wouldPowerOn << toText(*change, m_rack.config());
    }
    if (!result.refusal.isEmpty() || !result.wouldPowerOn.isEmpty()) {
        end();
        return;
    }
    m_journey->underWay = true;
    m_journey->step = steps.takeLast();
    devices.removeDuplicates();
    m_rack.read(devices, Device::Depth::State, this, [this] { putBack(); });
}

void History::end()
{
    const Journey journey = *std::exchange(m_journey, std::nullopt);
    if (journey.underWay)
        emit changed();
    if (journey.context)
        journey.arrived(journey.result);
}

Result<Change> History::reverse(const Move &move) const
{
    const Movement &movement = move.movement;
    const DeviceConfig *config = m_rack.config().device(move.device);
    if (!move.unit || move.unit != m_rack.device(move.device))
        return Error{tr("%1 was left alone: it has been removed or set up anew.").arg(move.device)};
    const QString subject =
        config->title() + ", " + config->mention(config->channelKind(), movement.number);
    if (!movement.from)
        return Error{tr("%1 was left alone: its earlier state is not known.").arg(subject)};
    if (movement.wasTimed)
        return Error{tr("%1 was left alone: a timer is never repeated.").arg(subject)};
    return Change{move.device, movement.number,
                  config->model->isSwitcher() ? Action(Route{*movement.from})
                                              : Action(SwitchRelay{*movement.from == 1})};
}

void History::putBack()
{
    const Journey &journey = *m_journey;
    const Trip &trip = journey.trip;
    if (!journey.context) {
        push(trip.direction, journey.step);
        end();
        return;
    }
    const bool undoing = trip.direction == Direction::Undo;
    Request request{.kind = Request::Kind::Bulk,
                    .by = (undoing ? tr("undo, from %1") : tr("redo, from %1")).arg(trip.by),
                    .title = undoing ? tr("Undo") : tr("Redo"),
                    .replaceable = trip.replaceable,
                    .askedAt = trip.askedAt,
                    .alone = true};
    QStringList notes;
    QList<Move> unreachable;
    for (const Move &move : journey.step.moves) {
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
        } else if (change->mayPowerOn() && trip.relays != Trip::Relays::SwitchOn) {
            notes << tr("%1 was left off.").arg(subject);
        } else {
            request.changes << *change;
        }
    }
    notes.removeDuplicates();
    if (!unreachable.isEmpty())
        push(trip.direction,
             {.title = journey.step.title, .moves = unreachable, .order = journey.step.order});
    for (const QString &note : std::as_const(notes))
        m_rack.activity().add({.text = note, .by = request.by});
    m_journey->result.leftAlone = notes;
    if (request.changes.isEmpty()) {
        end();
    } else {
        m_submitting = true;
        m_rack.submit(request);
    }
}

void History::arrive(const Report &report, const Step &made)
{
    const Journey &journey = *m_journey;
    const Direction direction = journey.trip.direction;
    Step failed{.title = journey.step.title, .order = journey.step.order};
    for (const Change &change : report.failed()) {
        std::ranges::copy_if(
            journey.step.moves, std::back_inserter(failed.moves), [&change](const Move &move) {
                return move.device == change.device && move.movement.number == change.number;
            });
    }
    if (!failed.moves.isEmpty())
        push(direction, failed);
    if (!made.moves.isEmpty())
        push(direction == Direction::Undo ? Direction::Redo : Direction::Undo,
             {.title = journey.step.title, .moves = made.moves, .order = made.order});
    m_journey->result.report = report;
    end();
}

} // namespace rackpanel
