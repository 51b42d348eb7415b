#pragma once

#include <QMap>
#include <QWidget>

#include <functional>

namespace rackpanel::ui {

/// A message that interrupts nobody.
struct Notice
{
    /// A notice replaces the last one on its topic.
    enum class Topic { Result, Holder, RackFile, Warnings, NewCard };
    enum class Level { Info, Warning };

    Topic topic = Topic::Result;
    Level level = Level::Warning;
    /// None withdraws the notice.
    QStringList lines;
    /// A button, if not empty.
    QString verb;
    std::function<void()> act;
};

/// Shows notices. It belongs below the controls, so that a notice never moves one under a finger.
class NoticeBoard : public QWidget
{
    Q_OBJECT

public:
    explicit NoticeBoard(QWidget *parent = nullptr);

    void post(const Notice &notice);
    void clear();

private:
    QMap<Notice::Topic, QWidget *> m_banners;
};

} // namespace rackpanel::ui
