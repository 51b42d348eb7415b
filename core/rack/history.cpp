#include "core/rack/history.h"

namespace rackpanel {

History::History(Rack &rack, QObject *parent) : QObject(parent), m_rack(rack)
{
    connect(&rack, &Rack::started, this, &History::onStarted);
    connect(&rack, &Rack::finished, this, &History::onFinished);
    connect(&rack, &Rack::moved, this, [this](const QString &id, const Movement &movement) {
        if (const auto step = m_open.find(movement.operation); step != m_open.end())
            step->moves.append({id, movement, m_rack.device(id)});
    });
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
    if (isStep)
        m_open[operation] = {request.title};
}

void History::onFinished(const Report &report)
{
    if (!m_open.contains(report.operation))
        return;
    Step step = m_open.take(report.operation);
    if (m_journey && m_journey->operation == report.operation) {
        arrive(report, step);
    } else if (!step.moves.isEmpty()) {
        if (step.title.isEmpty())
            step.title = report.items.size() == 1
                             ? toText(report.items.first().change, m_rack.config())
                             : tr("%1 routes").arg(report.items.size());
        m_undo << step;
        if (m_undo.size() > depth)
            m_undo.removeFirst();
        m_redo.clear();
        emit changed();
    }
    // Queued, since asking the user must not happen inside a line's callback.
    if (m_journey && !m_journey->underWay)
        QMetaObject::invokeMethod(this, &History::depart, Qt::QueuedConnection);
}

void History::travel(Direction direction, const QString &by, const Ask &ask)
{
    if (m_journey)
        return;
    m_journey = {direction, by, ask, m_rack.stalls().arrival()};
    depart();
}

void History::depart()
{
    if (!m_journey || m_journey->underWay || !m_open.isEmpty())
        return;
    QList<Step> &steps = stack(m_journey->direction);
    if (steps.isEmpty()) {
        m_journey.reset();
        return;
    }
    m_journey->underWay = true;
    m_journey->step = steps.takeLast();
    const qsizetype place = steps.size();
    QStringList devices;
    QStringList poweredOn;
    for (const Move &move : std::as_const(m_journey->step.moves)) {
        devices << move.device;
        if (const Result<Change> change = reverse(move);
            change && change->action == Action(SwitchRelay{true}))
            poweredOn << toText(*change, m_rack.config());
    }
    const Answer answer = poweredOn.isEmpty() ? Answer::WithoutRelays : m_journey->ask(poweredOn);
    if (answer == Answer::Cancel) {
        steps.insert(std::min(place, steps.size()), m_journey->step);
        m_journey.reset();
        return;
    }
    m_journey->mayPowerOn = answer == Answer::Everything;
    devices.removeDuplicates();
    m_rack.read(devices, Device::Depth::State, this, [this] { putBack(); });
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
    const bool undoing = journey.direction == Direction::Undo;
    Request request{.kind = Request::Kind::Bulk,
                    .by = (undoing ? tr("undo, from %1") : tr("redo, from %1")).arg(journey.by),
                    .title = undoing ? tr("Undo") : tr("Redo"),
                    .askedAt = journey.askedAt};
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
        } else if (change->action == Action(SwitchRelay{true}) && !journey.mayPowerOn) {
            notes << tr("%1 was left off.").arg(subject);
        } else {
            request.changes << *change;
        }
    }
    notes.removeDuplicates();
    if (!unreachable.isEmpty())
        stack(journey.direction).append({journey.step.title, unreachable});
    for (const QString &note : std::as_const(notes))
        m_rack.activity().add({.text = note, .by = request.by});
    if (request.changes.isEmpty()) {
        m_journey.reset();
        emit changed();
    } else {
        m_submitting = true;
        m_rack.submit(request);
    }
    if (!notes.isEmpty())
        emit leftAlone(notes);
}

void History::arrive(const Report &report, const Step &made)
{
    const Journey journey = *std::exchange(m_journey, std::nullopt);
    Step failed{journey.step.title};
    for (const Change &change : report.failed()) {
        std::ranges::copy_if(
            journey.step.moves, std::back_inserter(failed.moves), [&change](const Move &move) {
                return move.device == change.device && move.movement.number == change.number;
            });
    }
    if (!failed.moves.isEmpty())
        stack(journey.direction) << failed;
    if (!made.moves.isEmpty())
        stack(journey.direction == Direction::Undo ? Direction::Redo : Direction::Undo)
            .append({journey.step.title, made.moves});
    emit changed();
}

} // namespace rackpanel
