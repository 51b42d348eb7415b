#pragma once

#include "core/config/key_ring.h"
#include "core/rack/rack.h"
#include "core/remote/web/answers.h"

namespace rackpanel::web {

/// What each request under /api/v1/ means.
class Api : public QObject
{
    Q_OBJECT

public:
    struct Call
    {
        HttpRequest request;
        /// For the activity log.
        QString by;
        Reply reply;
        /// See TapGuard::Pass. Null for a request with no stamp.
        std::function<Result<>(const Request &, const RackConfig &)> checkTurn;
        /// See Request.
        Duration queuedAt{};
    };

    struct Method
    {
        QString name;
        /// What changes nothing is a GET, and all else a POST.
        Scope needs = Scope::View;
        QStringList keys;
        /// An error is a wrong call. Null for the event stream.
        Result<> (Api::*serve)(const Call &, const Json &body) = nullptr;
        bool readsPresets = false;

        QByteArray verb() const { return needs == Scope::View ? "GET" : "POST"; }
    };

    explicit Api(Rack &rack) : m_rack(rack) {}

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
    HttpAnswer answerTo(const Report &report) const;

    Rack &m_rack;
    /// Who waits for each reading of devices, so that many clients that poll cost as one.
    QHash<QStringList, QList<Reply>> m_readers;
};

} // namespace rackpanel::web
