#include "core/seat/client/seat.h"

#include "core/presets/preset_uses.h"

namespace rackpanel {
namespace {

/// A holder that is silent for longer has stalled, and drops the query itself.
constexpr auto answerTime = std::chrono::ceil<std::chrono::milliseconds>(StallWatch::limit + 1s);

Result<> resultOf(const news::Answer &answer)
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

Seat::Seat(std::unique_ptr<Channel> channel, const RackPath &path)
    : m_path(path), m_presets(path.presetFolders()), m_channel(std::move(channel))
{
    connect(m_channel.get(), &Channel::told, this, [this](const News &news) {
        std::visit([this](const auto &each) { hear(each); }, news);
    });
}

Seat::~Seat()
{
    m_channel->disconnect(this);
}

Result<std::unique_ptr<Seat>> Seat::take(std::unique_ptr<Channel> channel, const RackPath &path)
{
    std::unique_ptr<Seat> seat(new Seat(std::move(channel), path));
    if (const Result<> told = seat->refresh(); !told)
        return told.error();
    return seat;
}

void Seat::begin()
{
    if (std::exchange(m_begun, true))
        return;
    m_channel->begin();
    m_presets.watch();
}

bool Seat::isBusy() const
{
    return (isHolder() && m_progress.total > 0)
           || std::ranges::any_of(m_pending, [](const auto &each) { return each.second.switches; });
}

void Seat::ask(Wish wish, Answered answered)
{
    const quint64 id = ++m_lastQuery;
    const bool switches =
        std::holds_alternative<Request>(wish) || std::holds_alternative<Trip>(wish);
    const Duration askedAt = m_stalls.arrival();
    m_pending[id] = {std::move(answered), switches};
    if (!isInTouch())
        hear(news::Answer{id, tr("Nothing was sent. %1").arg(m_contact.trouble)});
    else if (switches && m_stalls.spoils(askedAt))
        hear(news::Answer{id, m_stalls.excuse()});
    else
        m_channel->send(
            {id, m_revision, switches ? askedAt : m_state.clock->now(), std::move(wish)});
}

news::Answer Seat::await(Wish wish)
{
    const auto result = std::make_shared<std::optional<news::Answer>>();
    ask(std::move(wish), [result](const news::Answer &answer) { *result = answer; });
    for (m_answerDeadline.setRemainingTime(answerTime);
         !*result && m_channel->wait(m_answerDeadline);) {
    }
    return result->value_or(news::Answer{.error = tr("The rack's holder does not answer.")});
}

void Seat::submit(const Request &request, QObject *context,
                  const std::function<void(const Report &)> &finished)
{
    ask(request,
        [this, request, context = QPointer(context), finished](const news::Answer &answer) {
            Report report{.request = request};
            if (const auto *told = std::get_if<Report>(&answer.value)) {
                report = *told;
            } else {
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

void Seat::travel(const Trip &trip, QObject *context,
                  const std::function<void(const TripResult &)> &done)
{
    ask(trip, [context = QPointer(context), done](const news::Answer &answer) {
        const auto *result = std::get_if<TripResult>(&answer.value);
        if (context)
            done(result ? *result : TripResult{.refusal = answer.error});
    });
}

void Seat::read(const QStringList &ids, ReadDepth depth, QObject *context,
                const std::function<void()> &done)
{
    ask(wish::Read{ids, depth}, [context = QPointer(context), done](const news::Answer &) {
        if (context)
            done();
    });
}

void Seat::readHealth(const QString &id, QObject *context,
                      const std::function<void(const LineHealth &)> &done)
{
    ask(wish::Health{id}, [context = QPointer(context), done](const news::Answer &answer) {
        if (const auto *health = std::get_if<LineHealth>(&answer.value); health && context)
            done(*health);
    });
}

void Seat::search(const QString &port, QObject *context,
                  const std::function<void(const Result<QList<DetectedDevice>> &)> &done)
{
    ask(wish::Search{port}, [context = QPointer(context), done](const news::Answer &answer) {
        const auto *found = std::get_if<QList<DetectedDevice>>(&answer.value);
        if (context && found && answer.error.isEmpty())
            done(*found);
        else if (context)
            done(Error{answer.error});
    });
}

void Seat::request(const Wish &wish, QObject *context,
                   const std::function<void(const Result<> &)> &done)
{
    ask(wish, [context = QPointer(context), done](const news::Answer &answer) {
        if (context)
            done(resultOf(answer));
    });
}

void Seat::listenToTraffic(bool listens)
{
    if (std::exchange(m_listens, listens) != listens)
        ask(wish::Listen{listens});
}

void Seat::setClosing(bool closing)
{
    if (isHolder())
        ask(wish::WindDown{closing});
}

Result<> Seat::refresh()
{
    return resultOf(await(wish::Refresh{}));
}

Result<> Seat::edit(const RackEdit &change)
{
    for (int tries = 0; tries < 10; ++tries) {
        RackConfig config = m_state.config;
        if (Result<> applied = change(config); !applied)
            return applied;
        const news::Answer answer = await(wish::Store{std::move(config)});
        if (!std::holds_alternative<news::Overtaken>(answer.value))
            return resultOf(answer);
    }
    return Error{tr("Others keep editing the rack file. Try again.")};
}

Result<> Seat::editDevice(const QString &id, const std::function<void(DeviceConfig &)> &change)
{
    return edit(deviceEdit(id, change));
}

Result<QString> Seat::updatePreset(const Preset &preset, const QString &oldName)
{
    if (const Result<> fresh = preset.name == oldName ? Result<>() : refresh(); !fresh)
        return fresh.error();
    if (const Result<> idle = checkRenamable(oldName, m_sequences); !idle && preset.name != oldName)
        return idle.error();
    const PresetUpdate update(preset, oldName, m_presets.refresh());
    Result<QString> path = update.writePresets(m_presets);
    const RackEdit follow = path ? update.rackEdit(config()) : RackEdit();
    const Result<> followed = follow ? edit(follow) : Result<>();
    return followed ? path : update.takeBack(m_presets, *path, followed.error());
}

Result<QString> Seat::restoreFile()
{
    const news::Answer answer = await(wish::Restore{});
    if (const auto *kept = std::get_if<QString>(&answer.value); kept && answer.error.isEmpty())
        return *kept;
    return Error{answer.error};
}

void Seat::hear(const news::Layout &layout)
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
    // A copy, since a slot may edit.
    for (const DeviceState &device : QList(layout.devices)) {
        const auto old = before.constFind(device.id);
        if (old != before.cend() && old->presence != device.presence)
            emit presenceChanged(device.id);
        if (old != before.cend() && *old != device)
            emit deviceChanged(device.id);
    }
}

void Seat::hear(const DeviceState &device)
{
    const auto known = m_state.devices.find(device.id);
    // Other hardware under this id belongs to a layout that is about to be told.
    if (known == m_state.devices.end() || known->unit != device.unit || *known == device)
        return;
    if (std::exchange(*known, device).presence != device.presence)
        emit presenceChanged(device.id);
    emit deviceChanged(device.id);
}

void Seat::hear(const news::Backlog &backlog)
{
    m_logPath = backlog.logPath;
    const QDateTime known = m_activity.empty() ? QDateTime() : m_activity.back().time;
    for (const Activity &activity : backlog.entries) {
        if (!known.isValid() || activity.time > known)
            remember(activity, false);
    }
}

void Seat::hear(const Activity &activity)
{
    remember(activity, true);
}

void Seat::remember(const Activity &activity, bool isNews)
{
    if (m_activity.size() == Activity::kept)
        m_activity.pop_front();
    m_activity.push_back(activity);
    emit activityAdded(activity, isNews);
}

void Seat::hear(const news::Progress &progress)
{
    const bool wasBusy = isBusy();
    m_progress = progress;
    emit progressChanged();
    if (wasBusy && !isBusy())
        emit idle();
}

void Seat::hear(const news::Steps &steps)
{
    m_steps = steps;
    emit stepsChanged();
}

void Seat::hear(const news::Sequences &sequences)
{
    m_sequences = sequences.running;
    emit sequencesChanged();
}

void Seat::hear(const ScheduleState &schedule)
{
    if (std::exchange(m_schedule, schedule) != schedule)
        emit scheduleChanged();
}

void Seat::hear(const news::Alerts &alerts)
{
    if (std::exchange(m_alerts, alerts.all) != alerts.all)
        emit alertsChanged();
}

void Seat::hear(const news::StillSaving &)
{
    m_answerDeadline.setRemainingTime(answerTime);
}

void Seat::hear(const ServiceState &service)
{
    m_services[service.kind] = service;
    emit serviceChanged();
}

void Seat::hear(const news::Answer &answer)
{
    const auto pending = m_pending.extract(answer.query);
    if (pending && pending.mapped().answered)
        pending.mapped().answered(answer);
    if (pending && pending.mapped().switches && !isBusy())
        emit idle();
}

void Seat::hear(const news::Contact &contact)
{
    using enum news::Contact::Kind;
    const news::Contact::Kind before = std::exchange(m_contact, contact).kind;
    if (before == Good && contact.kind != Good) {
        m_lastTold = m_state.devices;
        for (const DeviceState &device : QHash(m_lastTold))
            hear(asUnknown(device));
    }
    if (contact.kind == Ended) {
        // Nothing is asked again of the next holder.
        while (!m_pending.empty())
            hear(news::Answer{m_pending.begin()->first,
                              tr("The program that held the rack went away before it confirmed.")});
        m_services.clear();
        emit serviceChanged();
        hear(news::Progress{});
        hear(news::Steps{});
        hear(news::Sequences{});
    }
    if (contact.kind == Good && before == Silent) {
        for (const DeviceState &device : std::exchange(m_lastTold, {}))
            hear(device);
    } else if (contact.kind == Good && before == Ended) {
        ask(wish::Refresh{});
        ask(wish::Listen{m_listens});
    }
    emit contactChanged();
}

} // namespace rackpanel
