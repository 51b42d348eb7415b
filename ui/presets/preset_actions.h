#pragma once

#include "ui/controller/window_controller.h"

namespace rackpanel::ui {

/// Everything that the window does to preset files. Each `path` is a file in the rack's library.
class PresetActions : public QObject
{
    Q_OBJECT

public:
    PresetActions(WindowController &controller, QWidget *pane)
        : QObject(pane), m_controller(controller), m_pane(pane)
    {
    }

    void saveCurrent();
    void newSequence();
    void edit(const QString &path);
    /// Keeps what the preset covers, and takes the values from the devices.
    void update(const QString &path);
    void rename(const QString &path);
    void regroup(const QString &path);
    void showUses(const QString &path);
    /// Adds a copy under an unused name. Here `path` may be outside the library.
    void addCopyOf(const QString &path);
    void remove(const QString &path);
    void exportFile(const QString &path);
    void importFile(const QString &startFolder);

private:
    void add(const Result<Preset> &preset);
    void importDump(const QByteArray &bytes, const QString &path);
    /// Reads the devices before `then`, since a front-panel change may not have been polled yet.
    void afterReading(const std::function<void()> &then);

    WindowController &m_controller;
    QWidget *m_pane;
    bool m_reading = false;
};

} // namespace rackpanel::ui
