#pragma once

#include "core/remote/console.h"
#include "core/result.h"

#include <QLocalServer>

#include <functional>

namespace rackpanel {

/// Takes rackctl's calls on a local socket that only the same user can open.
class CommandServer : public QObject
{
    Q_OBJECT

public:
    using Handler = std::function<void(const Call &, Console &)>;

    explicit CommandServer(Handler handler);
    ~CommandServer() override;

    /// The caller must hold the rack's lock, since this replaces any socket that is there.
    Result<> listen(const QString &path);

private:
    void serve(QLocalSocket *socket);

    Handler m_handler;
    QLocalServer m_server;
};

} // namespace rackpanel
