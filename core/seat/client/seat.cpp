#include "core/seat/client/seat.h"

#include <QCoreApplication>

namespace rackpanel {
namespace {

/// A holder that is silent for longer has stalled, and will drop the call itself.
constexpr auto answerTime = std::chrono::ceil<std::chrono::milliseconds>(StallWatch::limit + 1s);

Result<> resultOf(const events::Answer &answer)
{
    return answer.error.isEmpty() ? Result<>() : Error{answer.error};
}

DeviceState asUnknown(DeviceState device)
{
    device.presence = Presence::Unknown;
    device.isRead = device.isHalted = false;
    device.trouble.clear();
    device.card = {};
    for (Reading &reading : device.readings)
        reading = {.lastKnown = reading.lastKnown};
    return device;
}

} // namespace

Seat::Seat(std::unique_ptr<SeatTransport> transport, const RackPath &path)
    : m_path(path),
      m_presets(path.presetFolders(), path.file, Disk::system()),
      m_transport(std::move(transport))
{
    connect(m_transport.get(), &SeatTransport::eventReceived, this, [this](const SeatEvent &event) {
        std::visit([this](const auto &each) { handle(each); }, event);
    });
}

Seat::~Seat()
{
    m_transport->disconnect(this);
}

Result<std::unique_ptr<Seat>> Seat::take(std::unique_ptr<SeatTransport> transport,
                                         const RackPath &path)
{
    std::unique_ptr<Seat> seat(new Seat(std::move(transport), path));
    if (const Result<> refreshed = seat->refresh(); !refreshed)
        return refreshed.error();
    return seat;
}

void Seat::begin()
{
    if (std::exchange(m_begun, true))
        return;
    m_transport->begin();
    m_presets.refreshNow();
    m_presets.watch();
}

Requester Seat::requester() const
{
    Requester window;
    window.window = QCoreApplication::applicationPid();
    window.holdsRack = isHolder();
    return window;
}

bool Seat::isBusy() const
{
    return (isHolder() && m_progress.total > 0) || m_editor.isBusy()
           || std::ranges::any_of(m_pending, [](const auto &each) { return each.second.switches; });
}

void Seat::ask(SeatRequest request, QObject *context, Answered answered)
{
    const quint64 id = ++m_lastCall;
    const bool switches =
        std::holds_alternative<Request>(request) || std::holds_alternative<UndoRequest>(request);
    const Duration askedAt = m_stalls.arrival();
    m_pending[id] = {context, std::move(answered), switches};
    if (!isConnected())
        handle(events::Answer{id, tr("Nothing was sent. %1").arg(m_contact.trouble)});
    else if (switches && m_stalls.isStale(askedAt))
        handle(events::Answer{id, m_stalls.staleReason()});
    else
        m_transport->send(
            {id,
             m_revision,
             {.by = requester(), .askedAt = switches ? askedAt : m_state.clock->now()},
             std::move(request)});
}

void Seat::submit(const Request &request, QObject *context,
                  const std::function<void(const Report &)> &finished)
{
    ask(request, this,
        [this, request, context = QPointer(context), finished](const events::Answer &answer) {
            Report report{.request = request};
            if (const auto *received = std::get_if<Report>(&answer.value)) {
                report = *received;
            } else {
                report.request.origin.by = requester();
                for (const Change &change : request.changes)
                    report.items.append({change, {Outcome::Kind::Aborted, answer.error}});
                if (request.sequence)
                    report.cutShort = answer.error;
                emit this->finished(report);
            }
            if (context)
                finished(report);
        });
}

void Seat::undoOrRedo(const UndoRequest &undo, QObject *context,
                      const std::function<void(const UndoResult &)> &done)
{
    ask(undo, context, [done](const events::Answer &answer) {
        const auto *result = std::get_if<UndoResult>(&answer.value);
        done(result ? *result : UndoResult{.refusal = answer.error});
    });
}

void Seat::read(const QStringList &ids, ReadDepth depth, QObject *context,
                const std::function<void()> &done)
{
    ask(requests::Read{ids, depth}, context, [done](const events::Answer &) { done(); });
}

void Seat::readHealth(const QString &id, QObject *context,
                      const std::function<void(const LineHealth &)> &done)
{
    ask(requests::Health{id}, context, [done](const events::Answer &answer) {
        if (const auto *health = std::get_if<LineHealth>(&answer.value))
            done(*health);
    });
}

void Seat::search(const requests::Search &search, QObject *context,
                  const std::function<void(const Result<QList<DetectedDevice>> &)> &done)
{
    ask(search, context, [done](const events::Answer &answer) {
        const auto *found = std::get_if<QList<DetectedDevice>>(&answer.value);
        if (found && answer.error.isEmpty())
            done(*found);
        else
            done(Error{answer.error});
    });
}

void Seat::request(const SeatRequest &request, QObject *context,
                   const std::function<void(const Result<> &)> &done)
{
    ask(request, context, [done](const events::Answer &answer) { done(resultOf(answer)); });
}

bool Seat::listenToTraffic(bool listens)
{
    ask(requests::Listen{listens});
    return std::exchange(m_listens, listens);
}

void Seat::setClosing(bool closing)
{
    if (isHolder())
        ask(requests::SetClosing{closing});
}

Result<> Seat::refresh()
{
    const auto result = std::make_shared<std::optional<Result<>>>();
    ask(requests::Refresh{}, this,
        [result](const events::Answer &answer) { *result = resultOf(answer); });
    for (const QDeadlineTimer deadline(answerTime); !*result && m_transport->wait(deadline);) {
    }
    return result->value_or(Error{tr("The rack's holder does not answer.")});
}

void Seat::handle(const events::Layout &layout)
{
    m_revision = layout.revision;
    m_fileTrouble = layout.fileTrouble;
    m_state.config = layout.config;
    const QHash<QString, DeviceState> before = std::exchange(m_state.devices, {});
    bool differ = before.size() != layout.devices.size();
    for (const DeviceState &device : layout.devices) {
        m_state.devices[device.id] = device;
        differ |= before.value(device.id).unit != device.unit;
    }
    if (differ)
        emit devicesChanged();
    emit configChanged();
    for (const DeviceState &device : layout.devices) {
        const auto old = before.constFind(device.id);
        if (old != before.cend() && old->presence != device.presence)
            emit presenceChanged(device.id);
        if (old != before.cend() && *old != device)
            emit deviceChanged(device.id);
    }
}

void Seat::handle(const DeviceState &device)
{
    const auto known = m_state.devices.find(device.id);
    // A different `unit` means that the device was replaced, and a new Layout is on its way.
    if (known == m_state.devices.end() || known->unit != device.unit || *known == device)
        return;
    if (std::exchange(*known, device).presence != device.presence)
        emit presenceChanged(device.id);
    emit deviceChanged(device.id);
}

void Seat::handle(const events::Backlog &backlog)
{
    m_logPath = backlog.logPath;
    const QDateTime known = m_activity.empty() ? QDateTime() : m_activity.back().time;
    for (const Activity &activity : backlog.entries) {
        if (!known.isValid() || activity.time > known)
            handle(activity, false);
    }
}

void Seat::handle(const Activity &activity, bool isLiveChange)
{
    if (m_activity.size() == Activity::kept)
        m_activity.pop_front();
    m_activity.push_back(activity);
    emit activityAdded(activity, isLiveChange);
}

void Seat::handle(const events::Progress &progress)
{
    const bool wasBusy = isBusy();
    m_progress = progress;
    emit progressChanged();
    if (wasBusy && !isBusy())
        emit idle();
}

void Seat::handle(const events::Steps &steps)
{
    m_steps = steps;
    emit stepsChanged();
}

void Seat::handle(const events::Sequences &sequences)
{
    m_sequences = sequences.running;
    emit sequencesChanged();
}

void Seat::handle(const ScheduleState &schedule)
{
    if (std::exchange(m_schedule, schedule) != schedule)
        emit scheduleChanged();
}

void Seat::handle(const events::Alerts &alerts)
{
    if (std::exchange(m_alerts, alerts.all) != alerts.all)
        emit alertsChanged();
}

void Seat::handle(const ServiceState &service)
{
    m_services[service.kind] = service;
    emit serviceChanged();
}

void Seat::handle(const events::Answer &answer)
{
    const auto pending = m_pending.extract(answer.call);
    if (pending && pending.mapped().context)
        pending.mapped().answered(answer);
    if (pending && pending.mapped().switches && !isBusy())
        emit idle();
}

void Seat::handle(const events::Contact &contact)
{
    using enum events::Contact::Kind;
    const events::Contact::Kind before = std::exchange(m_contact, contact).kind;
    if (before == Good && contact.kind != Good) {
        m_lastTold = m_state.devices;
        for (const DeviceState &device : QHash(m_lastTold))
            handle(asUnknown(device));
    }
    if (contact.kind == Ended) {
        // Fail the pending calls. They are never resent to the next holder.
        while (!m_pending.empty())
            handle(events::Answer{
                m_pending.begin()->first,
                tr("The program that held the rack went away before it confirmed.")});
        m_services.clear();
        emit serviceChanged();
        handle(events::Progress{});
        handle(events::Steps{});
        handle(events::Sequences{});
    }
    if (contact.kind == Good && before == Silent) {
        for (const DeviceState &device : std::exchange(m_lastTold, {}))
            handle(device);
    } else if (contact.kind == Good && before == Ended) {
        ask(requests::Refresh{});
        ask(requests::Listen{m_listens});
    }
    emit contactChanged();
}

} // namespace rackpanel
