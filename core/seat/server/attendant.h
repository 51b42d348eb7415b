#pragma once

#include "core/seat/channel.h"

#include <QTimer>

namespace rackpanel {

class PortSearch;
class Rack;
class Services;
class TrafficTap;

/// Serves one seat from the live rack: does what it asks, and tells it what changes. Every seat has
/// one in the holder, so each is served alike. What the seat has asked to switch goes on without
/// it.
class Attendant final : public Channel
{
    Q_OBJECT

public:
    Attendant(Rack &rack, const Services &services);
    ~Attendant() override;

    void send(const Query &query) override;

private:
    /// Why a query that changes something comes too late; empty if it does not.
    QString lateness(const Query &query) const;
    void answer(const Query &query, const Result<> &result = {});
    /// The callback that answers a query which waits for the disk.
    std::function<void(const Result<> &)> answerWhenSaved(const Query &query);
    void noteSaving(int count);

    void serve(const Query &query, const wish::Refresh &);
    void serve(const Query &query, Request request);
    void serve(const Query &query, Trip trip);
    void serve(const Query &query, const wish::Read &read);
    void serve(const Query &query, const wish::Store &store);
    void serve(const Query &query, const wish::Restore &);
    void serve(const Query &query, const wish::Lock &lock);
    void serve(const Query &query, const wish::Reconnect &reconnect);
    void serve(const Query &query, const wish::Health &health);
    void serve(const Query &query, const wish::Touch &touch);
    void serve(const Query &query, const wish::Listen &listen);
    void serve(const Query &query, const wish::Search &search);
    void serve(const Query &query, const wish::WindDown &windDown);
    void serve(const Query &query, const wish::Stop &stop);
    void serve(const Query &query, const wish::Pause &pause);
    void serve(const Query &query, const wish::Skip &skip);
    void serve(const Query &query, const wish::TryBroker &trial);
    void serve(const Query &query, const wish::ClearAlerts &clear);

    void follow();
    void tellLayout();
    void tellDevice(const QString &id);
    void tellSteps();
    void tellSequences();
    void tellSchedule();
    void tellAlerts();

    Rack &m_rack;
    const Services &m_services;
    /// 0 until the seat has been told anything.
    quint64 m_revision = 0;
    /// The first revision with the devices that the rack has now.
    quint64 m_devicesSince = 0;
    std::unique_ptr<TrafficTap> m_tap;
    std::unique_ptr<PortSearch> m_search;
    quint64 m_searchQuery = 0;
    /// The queries that wait for the disk.
    int m_saving = 0;
    QTimer m_stillSaving;
};

} // namespace rackpanel
