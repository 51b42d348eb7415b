#pragma once

#include "core/base/result.h"

#include <QObject>

#include <functional>

namespace rackpanel {

/// Keeps one rack held from log-in on, by `rackctl serve --wait`. It is a systemd user unit, or on
/// Windows a value of the user's Run key.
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

    explicit UserService(Rack rack, QObject *parent = nullptr)
        : QObject(parent), m_rack(std::move(rack))
    {
    }

    /// Finds what keeps the service from using these serial ports with nobody logged in, and passes
    /// a sentence or two on each to `done`.
    void findGaps(const QStringList &ports, const std::function<void(const QStringList &)> &done);
    bool isSetUp() const;
    /// Both call `done`, unless this object is destroyed first. Without systemd, the error says
    /// what to run instead.
    void setUp(const Done &done);
    void tearDown(const Done &done);

private:
    Rack m_rack;
};

} // namespace rackpanel
