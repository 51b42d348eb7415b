#pragma once

#include "core/seat/seat_transport.h"

#include <QTimer>

namespace rackpanel {

class PortSearch;
class Rack;
class Services;
class TrafficTap;

/// Serves one seat from the live rack: does what it asks, and tells it what changes. Every seat has
/// one in the holder, so each is served alike. What the seat has asked to switch goes on without
/// it.
class SeatSession final : public SeatTransport
{
    Q_OBJECT

public:
    SeatSession(Rack &rack, const Services &services);
    ~SeatSession() override;

    void send(const SeatCall &call) override;

private:
    /// Why a query that changes something comes too late; empty if it does not.
    QString lateness(const SeatCall &call) const;
    void answer(const SeatCall &call, const Result<> &result = {});
    /// The callback that answers a query which waits for the disk.
    std::function<void(const Result<> &)> answerWhenSaved(const SeatCall &call);
    void noteSaving(int count);

    void serve(const SeatCall &call, const requests::Refresh &);
    void serve(const SeatCall &call, Request request);
    void serve(const SeatCall &call, UndoRequest undo);
    void serve(const SeatCall &call, const requests::Read &read);
    void serve(const SeatCall &call, const requests::Store &store);
    void serve(const SeatCall &call, const requests::Restore &);
    void serve(const SeatCall &call, const requests::Lock &lock);
    void serve(const SeatCall &call, const requests::Reconnect &reconnect);
    void serve(const SeatCall &call, const requests::Health &health);
    void serve(const SeatCall &call, const requests::Touch &touch);
    void serve(const SeatCall &call, const requests::Listen &listen);
    void serve(const SeatCall &call, const requests::Search &search);
    void serve(const SeatCall &call, const requests::WindDown &windDown);
    void serve(const SeatCall &call, const requests::Stop &stop);
    void serve(const SeatCall &call, const requests::Pause &pause);
    void serve(const SeatCall &call, const requests::Skip &skip);
    void serve(const SeatCall &call, const requests::TryBroker &trial);
    void serve(const SeatCall &call, const requests::ClearAlerts &clear);

    void subscribe();
    void sendLayout();
    void sendDevice(const QString &id);
    void sendSteps();
    void sendSequences();
    void sendSchedule();
    void sendAlerts();

    Rack &m_rack;
    const Services &m_services;
    /// 0 until the seat has been told anything.
    quint64 m_revision = 0;
    /// The first revision with the devices that the rack has now.
    quint64 m_devicesSince = 0;
    std::unique_ptr<TrafficTap> m_tap;
    std::unique_ptr<PortSearch> m_search;
    quint64 m_searchCall = 0;
    /// The queries that wait for the disk.
    int m_saving = 0;
    QTimer m_stillSaving;
};

} // namespace rackpanel
