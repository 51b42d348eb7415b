#pragma once

#include "core/commands/dispatcher.h"
#include "core/config/key_ring.h"
#include "core/remote/web/answers.h"

namespace rackpanel::web {

/// Implements the HTTP commands under /api/v1/.
class Api : public QObject
{
    Q_OBJECT

public:
    struct Call
    {
        HttpRequest request;
        Origin origin;
        Reply reply;
        /// See TapGuard::Pass. Null for a request with no stamp.
        std::function<Result<>(const Request &, const RackConfig &)> checkTurn;
        /// See WebKey::group.
        QString group;
    };

    struct Method
    {
        QString name;
        /// Also decides the verb: Scope::View is a GET, and any other scope a POST.
        Scope needs = Scope::View;
        QStringList keys;
        /// Returns an error for a bad request. Null for the event stream.
        Result<> (Api::*serve)(const Call &, const Json &body) = nullptr;
        bool readsPresets = false;
        /// A key with a group may use it.
        bool isForGroups = false;

        QByteArray verb() const { return needs == Scope::View ? "GET" : "POST"; }
    };

    explicit Api(Dispatcher &dispatcher) : m_dispatcher(dispatcher), m_rack(dispatcher.rack()) {}

    static Result<const Method *> find(const QString &name);
    void serve(const Method &method, const Call &call);

private:
    Result<> status(const Call &call, const Json &body);
    Result<> presets(const Call &call, const Json &);
    Result<> alerts(const Call &call, const Json &);
    Result<> clearAlerts(const Call &call, const Json &body);
    Result<> recall(const Call &call, const Json &body);
    Result<> stop(const Call &call, const Json &body);
    Result<> route(const Call &call, const Json &body);
    Result<> relay(const Call &call, const Json &body);
    Result<> timer(const Call &call, const Json &body);

    Result<> carryOut(const Call &call, Result<Request> request);
    HttpAnswer answerTo(const Report &report, bool isBrief) const;
    /// If the key may not use the preset, this answers the call.
    bool refusesPreset(const Call &call, const QString &name) const;

    Dispatcher &m_dispatcher;
    Rack &m_rack;
    /// Pending replies by the devices being read, so that concurrent requests share one read.
    QHash<QStringList, QList<Reply>> m_readers;
};

} // namespace rackpanel::web
