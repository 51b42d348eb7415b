#include "core/seat/server/seat_session.h"

#include "core/automation/scheduler.h"
#include "core/base/while_alive.h"
#include "core/commands/dispatcher.h"
#include "core/rack/records/alerting.h"
#include "core/rack/records/history.h"
#include "core/rack/state_capture.h"
#include "core/rack/traffic_tap.h"
#include "core/seat/server/port_search.h"
#include "core/seat/server/services.h"
#include "core/sim/simulated_card.h"
#include "core/sim/simulated_switcher.h"

namespace rackpanel {

namespace {

// clang-format off
template <typename Kind>
concept mayRunLate = Kind::mayRunLate;
/// The rack itself refuses a late request that switches, and logs that.
template <typename Kind>
concept checksItsOwnAge = requires(Kind request) { request.origin; };
// clang-format on

class SeatSession final : public SeatTransport
{
public:
    SeatSession(Dispatcher &dispatcher, const Services &services)
        : m_dispatcher(dispatcher), m_rack(dispatcher.rack()), m_services(services)
    {
    }

    ~SeatSession() override
    {
        // Disconnect first: ending the search changes the rack, which would emit more events.
        disconnect();
        m_search.reset();
    }
    Q_DISABLE_COPY_MOVE(SeatSession)

    void send(const SeatCall &call) override
    {
        std::visit(
            [this, &call]<typename Kind>(const Kind &request) {
                if (const QString reason = mayRunLate<Kind> || checksItsOwnAge<Kind>
                                               ? QString()
                                               : m_rack.timeliness().staleReason(call.origin);
                    reason.isEmpty())
                    serve(call, request);
                else
                    answer(call, Error{reason});
            },
            call.request);
    }

private:
    void subscribe()
    {
        connect(&m_rack, &Rack::devicesChanged, this, [this] { m_devicesSince = m_revision + 1; });
        connect(&m_rack.document().writer(), &RoomWriter::written, this,
                [this](const Plan &plan, bool isApplied) {
                    if (!isApplied || plan.renumbered.isEmpty())
                        return;
                    m_devicesSince = m_revision + 1;
                    emit eventReceived(events::Renumbered{plan.renumbered});
                });
        connect(&m_rack, &Rack::configChanged, this, &SeatSession::sendLayout);
        connect(&m_rack.document(), &RoomDocument::troubleChanged, this, &SeatSession::sendLayout);
        connect(&m_rack, &Rack::deviceChanged, this, &SeatSession::sendDevice);
        connect(&m_rack, &Rack::finished, this, [this](const Report &report) {
            if (report.request.stepOf == 0)
                emit eventReceived(report);
        });
        connect(&m_rack.sequencer(), &Sequencer::changed, this, &SeatSession::sendSequences);
        connect(&m_dispatcher.schedule(), &ScheduleRecord::changed, this,
                &SeatSession::sendSchedule);
        connect(&m_rack.alerts(), &AlertList::changed, this, &SeatSession::sendAlerts);
        connect(&m_rack, &Rack::progress, this, [this](quint64, qsizetype ended, qsizetype total) {
            emit eventReceived(events::Progress{ended, total});
        });
        connect(&m_rack, &Rack::idle, this, [this] { emit eventReceived(events::Progress{}); });
        connect(&m_rack.activity(), &ActivityLog::added, this, &SeatTransport::eventReceived);
        connect(&m_rack.history(), &History::changed, this, &SeatSession::sendSteps);
        connect(&m_services, &Services::changed, this, &SeatTransport::eventReceived);

        sendLayout();
        const std::deque<Activity> &entries = m_rack.activity().entries();
        emit eventReceived(
            events::Backlog{m_rack.activity().path(), {entries.begin(), entries.end()}});
        sendSteps();
        sendSequences();
        sendAlerts();
        for (const ServiceState &state : m_services.all())
            emit eventReceived(state);
    }

    void sendLayout()
    {
        emit eventReceived(events::Layout{++m_revision, m_rack.config(),
                                          m_rack.document().trouble(),
                                          captureState(m_rack).devices.values()});
        sendSchedule();
    }

    void sendSequences() { emit eventReceived(events::Sequences{m_rack.sequencer().running()}); }

    void sendSchedule()
    {
        emit eventReceived(m_dispatcher.schedule().state(m_rack.config().schedule));
    }

    void sendAlerts() { emit eventReceived(events::Alerts{m_rack.alerts().all()}); }

    void sendDevice(const QString &id)
    {
        if (m_rack.device(id))
            emit eventReceived(captureDevice(m_rack, id));
    }

    void sendSteps()
    {
        emit eventReceived(events::Steps{m_rack.history().next(UndoRequest::Direction::Undo),
                                         m_rack.history().next(UndoRequest::Direction::Redo)});
    }

    void answer(const SeatCall &call, const Result<> &result = {})
    {
        emit eventReceived(events::Answer{call.id, result.error().text});
    }

    SharedTask::Done answerLater(const SeatCall &call)
    {
        return whileAlive(this, [this, call](const Result<> &result) { answer(call, result); });
    }

    void serve(const SeatCall &call, const requests::Refresh &)
    {
        m_rack.withFreshFiles(nullptr, this, [this, call](Duration) {
            if (m_revision == 0)
                subscribe();
            answer(call);
        });
    }

    void serve(const SeatCall &call, Request request)
    {
        if (call.revision < m_devicesSince) {
            answer(call, Error{tr("The rack's devices were being edited at that moment. Look "
                                  "again, and repeat it.")});
            return;
        }
        request.origin = call.origin;
        const auto finished = [this, id = call.id](const Report &report) {
            emit eventReceived(events::Answer{.call = id, .value = report});
        };
        // A sequence may run for days, and its seat is not busy meanwhile.
        m_dispatcher.submit(std::move(request), this, finished, Rack::Await::Start);
    }

    void serve(const SeatCall &call, UndoRequest undo)
    {
        undo.origin = call.origin;
        m_rack.history().undoOrRedo(undo, this, [this, id = call.id](const UndoResult &result) {
            emit eventReceived(events::Answer{.call = id, .value = result});
        });
    }

    void serve(const SeatCall &call, const requests::Read &read)
    {
        m_rack.read(read.ids, read.depth, this, [this, call] { answer(call); });
    }

    void serve(const SeatCall &call, const requests::Store &store)
    {
        // An error without a text stands for a stale plan.
        const auto planner = [plan = store.plan](const Room &room) -> Result<Plan> {
            return room.digest() == plan.basis ? Result<Plan>(plan) : Error{};
        };
        const auto done = [self = QPointer(this), id = call.id](const Result<Saved> &saved) {
            events::Answer answer{id, saved.error().text};
            if (saved)
                answer.value = Saved{{}, saved->isApplied, saved->file, saved->copy};
            else if (answer.error.isEmpty())
                answer.value = events::StalePlan{};
            if (self)
                emit self->eventReceived(answer);
        };
        m_rack.document().writer().edit(
            {planner, call.origin.by, store.plan.folders, store.isDryRun}, done);
    }

    void serve(const SeatCall &call, const requests::Lock &lock)
    {
        m_rack.locks().setLocked(lock.device, lock.numbers, lock.locked, call.origin.by,
                                 answerLater(call));
    }

    void serve(const SeatCall &call, const requests::KeepSettings &keep)
    {
        m_rack.cards().keep(keep.device, call.origin.by, answerLater(call));
    }

    void serve(const SeatCall &call, const requests::Reconnect &reconnect)
    {
        if (const Device *device = m_rack.device(reconnect.device))
            device->line().reconnect();
        answer(call);
    }

    void serve(const SeatCall &call, const requests::Health &health)
    {
        if (const Device *device = m_rack.device(health.device))
            emit eventReceived(events::Answer{.call = call.id, .value = device->line().health()});
        else
            answer(call, m_rack.config().resolve(health.device).error());
    }

    void serve(const SeatCall &call, const requests::Touch &touch)
    {
        using enum requests::Touch::Part;
        SimulatedDevice *unit = m_rack.simulator(touch.device);
        auto *switcher = qobject_cast<SimulatedSwitcher *>(unit);
        auto *card = qobject_cast<SimulatedCard *>(unit);
        const Model *model = unit ? &m_rack.device(touch.device)->model() : nullptr;
        const bool exists = model && ChannelSet::upTo(model->channels()).contains(touch.number);
        if (unit && touch.part == Cable)
            unit->setPlugged(touch.value == 1);
        else if (card && touch.part == Jumper)
            card->setJumper(touch.value == 1);
        else if (card && touch.part == Button && exists)
            card->setButton(touch.number, touch.value == 1);
        else if (switcher && touch.part == Route && exists && touch.value >= offInput
                 && touch.value <= model->inputs)
            switcher->press(touch.value, touch.number, model->level);
        answer(call);
    }

    void serve(const SeatCall &call, const requests::Listen &listen)
    {
        m_tap = listen.toTraffic ? std::make_unique<TrafficTap>(m_rack) : nullptr;
        if (m_tap)
            connect(m_tap.get(), &TrafficTap::traffic, this, &SeatTransport::eventReceived);
        answer(call);
    }

    void serve(const SeatCall &call, const requests::Search &search)
    {
        if (std::exchange(m_search, nullptr))
            emit eventReceived(events::Answer{m_searchCall, tr("The search was stopped.")});
        if (search.port.isEmpty()) {
            answer(call);
            return;
        }
        m_searchCall = call.id;
        m_search = std::make_unique<PortSearch>(
            m_rack, search.port,
            search.triesAllProtocols ? Detector::Scope::AllProtocols : Detector::Scope::Usual);
        Detector *detector = &m_search->detector();
        connect(detector, &Detector::progress, this,
                [this](int step, int steps, const QString &text) {
                    emit eventReceived(events::SearchProgress{step, steps, text});
                });
        // Queued, since the slot destroys the detector.
        connect(
            detector, &Detector::finished, this,
            [this, id = call.id](const QList<DetectedDevice> &devices, const QString &trouble) {
                if (id == m_searchCall && std::exchange(m_search, nullptr))
                    emit eventReceived(
                        events::Answer{id, devices.isEmpty() ? trouble : QString(), devices});
            },
            Qt::QueuedConnection);
        detector->start();
    }

    void serve(const SeatCall &call, const requests::SetClosing &setClosing)
    {
        m_rack.setClosing(setClosing.closing);
        answer(call);
    }

    void serve(const SeatCall &call, const requests::Stop &stop)
    {
        m_rack.sequencer().stop(stop.operation, call.origin.by);
        answer(call);
    }

    void serve(const SeatCall &call, const requests::Pause &pause)
    {
        pauseSchedule(m_rack, m_dispatcher.schedule(), pause.paused, call.origin.by,
                      answerLater(call));
    }

    void serve(const SeatCall &call, const requests::PutOff &putOff)
    {
        putOffRun(m_rack, m_dispatcher.schedule(), putOff.time, putOff.delay, call.origin.by,
                  answerLater(call));
    }

    void serve(const SeatCall &call, const requests::TryBroker &trial)
    {
        if (m_services.tryBroker)
            m_services.tryBroker(trial.login, trial.password, this, answerLater(call));
        else
            answer(call, Error{tr("The program that holds the rack runs no network services.")});
    }

    void serve(const SeatCall &call, const requests::ClearAlerts &clear)
    {
        const SharedTask::Done saved = answerLater(call);
        if (const Result<> known = clearAlerts(m_rack, clear.id, call.origin.by, saved); !known)
            saved(known);
    }

    Dispatcher &m_dispatcher;
    Rack &m_rack;
    const Services &m_services;
    /// 0 until the seat has been sent anything.
    quint64 m_revision = 0;
    /// The first revision with the devices that the rack has now.
    quint64 m_devicesSince = 0;
    std::unique_ptr<TrafficTap> m_tap;
    std::unique_ptr<PortSearch> m_search;
    quint64 m_searchCall = 0;
};

} // namespace

std::unique_ptr<SeatTransport> createSeatSession(Dispatcher &dispatcher, const Services &services)
{
    return std::make_unique<SeatSession>(dispatcher, services);
}

} // namespace rackpanel
