#pragma once

#include <QWidget>

class QPushButton;

namespace rackpanel::ui {

class PlainLabel;

/// What the window shows when it has no device to show.
class WelcomePage : public QWidget
{
    Q_OBJECT

public:
    WelcomePage();

    void showEmptyRack(bool mayEdit, bool hasVersions);
    void showFailure(const QString &reason, bool mayEdit, bool hasVersions);

signals:
    void addRequested();
    void retryRequested();
    void versionsRequested();
    void demoRequested();
    void openRequested();

private:
    PlainLabel *m_title;
    PlainLabel *m_text;
    QPushButton *m_add;
    QPushButton *m_retry;
    QPushButton *m_versions;
    QPushButton *m_demo;
    QPushButton *m_open;
};

} // namespace rackpanel::ui
