#include "core/seat/server/attendant.h"

#include "core/automation/scheduler.h"
#include "core/automation/timetable.h"
#include "core/rack/alerting.h"
#include "core/rack/history.h"
#include "core/rack/survey.h"
#include "core/rack/traffic_tap.h"
#include "core/seat/server/port_search.h"
#include "core/seat/server/services.h"
#include "core/sim/simulated_card.h"
#include "core/sim/simulated_switcher.h"

namespace rackpanel {

Attendant::Attendant(Rack &rack, const Services &services) : m_rack(rack), m_services(services)
{
    m_stillSaving.setInterval(1s);
    m_stillSaving.callOnTimeout(this, [this] { emit told(news::StillSaving{}); });
}

Attendant::~Attendant()
{
    // Giving a port back is news, and there is nobody left to tell.
    disconnect();
    m_search.reset();
}

void Attendant::follow()
{
    const auto tell = [this](const auto &news) { emit told(news); };
    connect(&m_rack, &Rack::devicesChanged, this, [this] { m_devicesSince = m_revision + 1; });
    connect(&m_rack, &Rack::configChanged, this, &Attendant::tellLayout);
    connect(&m_rack.document(), &RackDocument::troubleChanged, this, &Attendant::tellLayout);
    connect(&m_rack, &Rack::deviceChanged, this, &Attendant::tellDevice);
    connect(&m_rack, &Rack::finished, this, [tell](const Report &report) {
        if (report.request.stepOf == 0)
            tell(report);
    });
    connect(&m_rack.sequencer(), &Sequencer::changed, this, &Attendant::tellSequences);
    connect(&m_rack.timetable(), &Timetable::changed, this, &Attendant::tellSchedule);
    connect(&m_rack.alerts(), &AlertList::changed, this, &Attendant::tellAlerts);
    connect(&m_rack, &Rack::progress, this, [tell](quint64, qsizetype ended, qsizetype total) {
        tell(news::Progress{ended, total});
    });
    connect(&m_rack, &Rack::idle, this, [tell] { tell(news::Progress{}); });
    connect(&m_rack.activity(), &ActivityLog::added, this,
            [tell](const Activity &entry) { tell(entry); });
    connect(&m_rack.history(), &History::changed, this, &Attendant::tellSteps);
    connect(&m_services, &Services::changed, this,
            [tell](const ServiceState &state) { tell(state); });

    tellLayout();
    const std::deque<Activity> &entries = m_rack.activity().entries();
    tell(news::Backlog{m_rack.activity().path(), {entries.begin(), entries.end()}});
    tellSteps();
    tellSequences();
    tellAlerts();
    for (const ServiceState &state : m_services.all())
        tell(state);
}

void Attendant::tellLayout()
{
    emit told(news::Layout{++m_revision, m_rack.config(), m_rack.document().trouble(),
                           survey(m_rack).devices.values()});
    tellSchedule();
}

void Attendant::tellSequences()
{
    emit told(news::Sequences{m_rack.sequencer().running()});
}

void Attendant::tellSchedule()
{
    emit told(m_rack.timetable().state(m_rack.config().schedule, Timetable::localNow()));
}

void Attendant::tellAlerts()
{
    emit told(news::Alerts{m_rack.alerts().all()});
}

void Attendant::tellDevice(const QString &id)
{
    if (m_rack.device(id))
        emit told(surveyDevice(m_rack, id));
}

void Attendant::tellSteps()
{
    emit told(news::Steps{m_rack.history().title(Trip::Direction::Undo),
                          m_rack.history().title(Trip::Direction::Redo)});
}

void Attendant::send(const Query &query)
{
    if (const QString reason = lateness(query); !reason.isEmpty())
        answer(query, Error{reason});
    else
        std::visit([this, &query](const auto &wish) { serve(query, wish); }, query.wish);
}

QString Attendant::lateness(const Query &query) const
{
    const auto is = [&query]<typename... Kinds>(std::type_identity<Kinds>...) {
        return (std::holds_alternative<Kinds>(query.wish) || ...);
    };
    if (is(std::type_identity<Request>()) && query.revision < m_devicesSince)
        return tr(
            "The rack's devices were being edited at that moment. Look again, and repeat it.");
    // Its seat has stopped waiting. The rack itself sees to requests and trips.
    if (is(std::type_identity<wish::Store>(), std::type_identity<wish::Restore>(),
           std::type_identity<wish::Lock>(), std::type_identity<wish::Search>(),
           std::type_identity<wish::Pause>(), std::type_identity<wish::Skip>(),
           std::type_identity<wish::ClearAlerts>())
        && query.askedAt && m_rack.stalls().spoils(*query.askedAt))
        return m_rack.stalls().excuse();
    return {};
}

void Attendant::answer(const Query &query, const Result<> &result)
{
    emit told(news::Answer{query.id, result.error().text});
}

std::function<void(const Result<> &)> Attendant::answerWhenSaved(const Query &query)
{
    noteSaving(1);
    return [self = QPointer(this), id = query.id](const Result<> &result) {
        if (!self)
            return;
        self->noteSaving(-1);
        emit self->told(news::Answer{id, result.error().text});
    };
}

void Attendant::noteSaving(int count)
{
    m_saving += count;
    if (m_saving == 0)
        m_stillSaving.stop();
    else if (!m_stillSaving.isActive())
        m_stillSaving.start();
}

void Attendant::serve(const Query &query, const wish::Refresh &)
{
    m_rack.withFreshFiles(nullptr, this, [this, query](Duration) {
        if (m_revision == 0)
            follow();
        answer(query);
    });
}

void Attendant::serve(const Query &query, Request request)
{
    request.askedAt = query.askedAt;
    if (request.sequence) {
        // It may run for days, and its seat is not busy meanwhile.
        const quint64 operation = m_rack.submit(request);
        emit told(news::Answer{.query = query.id, .value = Report{operation, request}});
        return;
    }
    m_rack.submit(std::move(request), this, [this, id = query.id](const Report &report) {
        emit told(news::Answer{.query = id, .value = report});
    });
}

void Attendant::serve(const Query &query, Trip trip)
{
    trip.askedAt = query.askedAt;
    m_rack.history().travel(trip, this, [this, id = query.id](const TripResult &result) {
        emit told(news::Answer{.query = id, .value = result});
    });
}

void Attendant::serve(const Query &query, const wish::Read &read)
{
    m_rack.read(read.ids, read.depth, this, [this, query] { answer(query); });
}

void Attendant::serve(const Query &query, const wish::Store &store)
{
    const QPointer self(this);
    const auto overtaken = std::make_shared<bool>();
    const auto change = [self, overtaken, revision = query.revision,
                         stored = store.config](RackConfig &config) -> Result<> {
        *overtaken = !self || revision != self->m_revision;
        config = stored;
        return *overtaken ? Error{} : Result<>();
    };
    noteSaving(1);
    m_rack.document().edit(change, [self, overtaken, id = query.id](const Result<> &result) {
        if (!self)
            return;
        self->noteSaving(-1);
        emit self->told(*overtaken ? news::Answer{.query = id, .value = news::Overtaken{}}
                                   : news::Answer{id, result.error().text});
    });
}

void Attendant::serve(const Query &query, const wish::Restore &)
{
    noteSaving(1);
    m_rack.document().replaceUnreadable(
        [self = QPointer(this), id = query.id](const Result<QString> &kept) {
            if (!self)
                return;
            self->noteSaving(-1);
            emit self->told(news::Answer{id, kept.error().text, kept ? *kept : QString()});
        });
}

void Attendant::serve(const Query &query, const wish::Lock &lock)
{
    m_rack.locks().setLocked(lock.device, lock.numbers, lock.locked, lock.by,
                             answerWhenSaved(query));
}

void Attendant::serve(const Query &query, const wish::Reconnect &reconnect)
{
    if (const Device *device = m_rack.device(reconnect.device))
        device->line().resume();
    answer(query);
}

void Attendant::serve(const Query &query, const wish::Health &health)
{
    if (const Device *device = m_rack.device(health.device))
        emit told(news::Answer{.query = query.id, .value = device->line().health()});
    else
        answer(query, m_rack.config().resolve(health.device).error());
}

void Attendant::serve(const Query &query, const wish::Touch &touch)
{
    using enum wish::Touch::Part;
    SimulatedDevice *unit = m_rack.simulator(touch.device);
    auto *switcher = qobject_cast<SimulatedSwitcher *>(unit);
    auto *card = qobject_cast<SimulatedCard *>(unit);
    const bool exists = unit && ChannelSet::upTo(unit->model().channels()).contains(touch.number);
    if (unit && touch.part == Cable)
        unit->setPlugged(touch.value == 1);
    else if (card && touch.part == Jumper)
        card->setJumper(touch.value == 1);
    else if (card && touch.part == Button && exists)
        card->setButton(touch.number, touch.value == 1);
    else if (switcher && touch.part == Route && exists && touch.value >= offInput
             && touch.value <= unit->model().inputs)
        switcher->press(touch.value, touch.number);
    answer(query);
}

void Attendant::serve(const Query &query, const wish::Listen &listen)
{
    m_tap = listen.toTraffic ? std::make_unique<TrafficTap>(m_rack) : nullptr;
    if (m_tap)
        connect(m_tap.get(), &TrafficTap::traffic, this,
                [this](const Traffic &entry) { emit told(entry); });
    answer(query);
}

void Attendant::serve(const Query &query, const wish::Search &search)
{
    if (std::exchange(m_search, nullptr))
        emit told(news::Answer{m_searchQuery, tr("The search was stopped.")});
    if (search.port.isEmpty()) {
        answer(query);
        return;
    }
    m_searchQuery = query.id;
    m_search = std::make_unique<PortSearch>(m_rack, search.port);
    Detector *detector = &m_search->detector();
    connect(detector, &Detector::progress, this, [this](int step, int steps, const QString &text) {
        emit told(news::SearchProgress{step, steps, text});
    });
    // Queued, since this ends the detector.
    connect(
        detector, &Detector::finished, this,
        [this, id = query.id](const QList<DetectedDevice> &devices, const QString &trouble) {
            if (id == m_searchQuery && std::exchange(m_search, nullptr))
                emit told(news::Answer{id, devices.isEmpty() ? trouble : QString(), devices});
        },
        Qt::QueuedConnection);
    detector->start();
}

void Attendant::serve(const Query &query, const wish::WindDown &windDown)
{
    m_rack.setClosing(windDown.closing);
    answer(query);
}

void Attendant::serve(const Query &query, const wish::Stop &stop)
{
    m_rack.sequencer().stop(stop.operation, stop.by);
    answer(query);
}

void Attendant::serve(const Query &query, const wish::Pause &pause)
{
    pauseSchedule(m_rack, pause.paused, pause.by, answerWhenSaved(query));
}

void Attendant::serve(const Query &query, const wish::Skip &skip)
{
    skipScheduledRun(m_rack, skip.time, skip.by, answerWhenSaved(query));
}

void Attendant::serve(const Query &query, const wish::TryBroker &trial)
{
    if (m_services.tryBroker)
        m_services.tryBroker(trial, this,
                             [this, query](const Result<> &result) { answer(query, result); });
    else
        answer(query, Error{tr("The program that holds the rack runs no network services.")});
}

void Attendant::serve(const Query &query, const wish::ClearAlerts &clear)
{
    const SharedTask::Done saved = answerWhenSaved(query);
    if (const Result<> known = clearAlerts(m_rack, clear.id, clear.by, saved); !known)
        saved(known);
}

} // namespace rackpanel
