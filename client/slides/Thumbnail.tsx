import '../../styles/thumbnail.less';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { useProtectedUrl } from '../sync';

/** Fetches its picture only once it is scrolled to, as a deck may have hundreds. */
export function Thumbnail({ url }: { url: string }): ReactElement {
  const ref = useRef<HTMLSpanElement>(null);
  const [seen, setSeen] = useState(false);
  const src = useProtectedUrl(seen ? url : undefined);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => {
      if (entries.some((entry) => entry.isIntersecting)) setSeen(true);
    });
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return (
    <span ref={ref} className="thumbnail">
      {src && <img src={src} alt="" />}
    </span>
  );
}
