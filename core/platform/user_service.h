#pragma once

#include "core/base/result.h"

#include <QObject>

#include <functional>

namespace rackpanel {

/// The systemd user unit that keeps one rack held: `rackctl serve --wait`.
class UserService : public QObject
{
    Q_OBJECT

public:
    using Done = std::function<void(const Result<> &)>;

    struct Rack
    {
        /// The rack file's path as the user gave it, and with symlinks resolved.
        QString named;
        QString file;
        bool isDefault = false;
    };

    /// `rackctl` is the path of the executable.
    UserService(Rack rack, QString rackctl, QObject *parent = nullptr);

    bool isSetUp() const;
    /// Both call `done`, unless this object is destroyed first. Without systemd, the error says
    /// what to run instead.
    void setUp(const Done &done);
    void tearDown(const Done &done);

private:
    QString unitName() const;
    QByteArray unitText() const;
    /// Whether the unit that comes with the package is enabled, and is for this rack.
    bool usesPackagedUnit() const;
    void systemctl(const QStringList &arguments, const Done &done);

    Rack m_rack;
    QString m_rackctl;
};

} // namespace rackpanel
