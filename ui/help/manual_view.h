#pragma once

#include <QTextBrowser>

namespace rackpanel::ui {

/// Shows the Markdown pages that are built into the program.
class ManualView : public QTextBrowser
{
    Q_OBJECT

public:
    ManualView();

    /// `page` is relative to docs/, and may end in "#heading".
    static QUrl urlOf(const QString &page);

protected:
    void doSetSource(const QUrl &url, QTextDocument::ResourceType type) override;
    void resizeEvent(QResizeEvent *event) override;
    void changeEvent(QEvent *event) override;

private:
    /// Qt's reader gives headings no anchors, and tables and paragraphs no room.
    void format();
    int pictureRoom() const;
    void fitPictures();

    int m_pictureWidth = 0;
};

} // namespace rackpanel::ui
